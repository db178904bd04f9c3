/** The words of a name in camel case or snake case, in lower case. */
export function wordsOfName(name: string): string[] {
  return (name.match(/\p{Lu}{2,}(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\d]+|\p{Lu}/gu) ?? []).map((word) => word.toLowerCase());
}

export function camelCase(words: readonly string[]): string {
  return words
    .map((word, position) => (position > 0 ? word.replace(/^./, (first) => first.toUpperCase()) : word))
    .join('');
}
