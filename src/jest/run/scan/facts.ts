/** What a module can do to the tags of a test file that loads it. Each text says where, and is for the summary. */
export interface Facts {
  tags: Set<string>;
  /** Why it may give any tag. */
  doubt?: string;
  /** Where it loads a module that the scan cannot name. */
  computedLoad?: string;
  /** Whether it runs code that we cannot see into, and that might do the same. */
  isOpaque?: boolean;
  /** Modules that are found from the test file. */
  references: Set<string>;
}

/** Tags that a test file may have. `cause` is for the summary, and is missing where the file simply imports them. */
export interface Possible {
  readonly tags: readonly string[] | 'any';
  readonly cause?: string;
}

export function noFacts(): Facts {
  return { tags: new Set(), references: new Set() };
}

/** Adds the facts of `from` to `into`, and says whether any was new. */
export function absorb(into: Facts, from: Facts): boolean {
  const count = (): number =>
    into.tags.size + into.references.size + [into.doubt, into.computedLoad, into.isOpaque].filter(Boolean).length;
  const before = count();
  for (const name of from.tags) into.tags.add(name);
  for (const request of from.references) into.references.add(request);
  into.doubt ??= from.doubt;
  into.computedLoad ??= from.computedLoad;
  into.isOpaque ||= from.isOpaque;
  return count() > before;
}
