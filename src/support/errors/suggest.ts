import { lazy } from '../loading/lazy';

const levenshtein = lazy((): typeof import('fastest-levenshtein') => require('fastest-levenshtein'));

/** The choice that `word` is most likely a slip for. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const lower = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const choice of choices) {
    const distance = levenshtein().distance(lower, choice.toLowerCase());
    if (distance < bestDistance && distance < choice.length) [best, bestDistance] = [choice, distance];
  }
  return best;
}

/** Stricter than `nearest`, for a place where a word that is not one of the choices may well be meant. */
export function isSlipFor(word: string, choice: string): boolean {
  const [a, b] = [word.toLowerCase(), choice.toLowerCase()];

  if (word === choice || Math.abs(a.length - b.length) > 1) return false;
  if (a === b || (a.length > 2 && [...a].sort().join() === [...b].sort().join())) return true;
  return Math.max(a.length, b.length) > 2 && levenshtein().distance(a, b) <= 1;
}

/** `Did you mean "linux"?`, or the valid choices when none is near. */
export function suggest(word: string, choices: readonly string[]): string {
  const near = nearest(word, choices);
  if (near !== undefined) return `Did you mean "${near}"?`;
  if (choices.length === 0) return 'There are none to choose from.';
  const listed = choices.slice(0, 20).map((choice) => `"${choice}"`);
  return `Choose from ${listed.join(', ')}${choices.length > listed.length ? ', …' : ''}.`;
}
