/** A load of a module whose name has computed parts. */
export interface ComputedLoad {
  readonly name: string;
  /** Missing for that of a source, which is found from the test file. */
  readonly from: string | undefined;
  /** Where it is and what it does, as in "a.js:3 loads a module". */
  readonly what: string;
}

/** What a module can do to the tags of a test file that loads it. Each text says where, and is for the summary. */
export interface Facts {
  readonly tags: Set<string>;
  /** Why it may give any tag. */
  doubt?: string;
  /** Whether it runs an installed package, which we cannot see into. */
  isOpaque?: boolean;
  /** Modules that are found from the test file. */
  readonly references: Set<string>;
  readonly computedLoads: Set<ComputedLoad>;
  /** Written paths that lead upward, and that a computed name may be given. */
  readonly upward: Set<string>;
  /** Imports that Jest's resolver cannot find, though a compiler may. */
  readonly missing: Set<readonly [request: string, importer: string]>;
  /** Modules that it has mocked as virtual, which are missing on purpose. */
  readonly virtual: Set<string>;
}

/** Tags that a test file may have. `cause` is for the summary, and is missing where the file simply imports them. */
export interface Possible {
  readonly tags: readonly string[] | 'any';
  readonly cause?: string;
}

const SETS = ['tags', 'references', 'computedLoads', 'upward', 'missing', 'virtual'] as const;

export function noFacts(): Facts {
  return {
    tags: new Set(),
    references: new Set(),
    computedLoads: new Set(),
    upward: new Set(),
    missing: new Set(),
    virtual: new Set(),
  };
}

export function possibleFrom({ doubt, tags }: Facts, cause: string): Possible {
  return { tags: doubt ? 'any' : [...tags], cause };
}

/** Adds the facts of `from` to `into`, and says whether any was new. */
export function absorb(into: Facts, from: Facts): boolean {
  const count = (): number =>
    SETS.reduce((sum, set) => sum + into[set].size, Number(!!into.doubt) + Number(!!into.isOpaque));
  const before = count();
  for (const set of SETS) for (const member of from[set]) into[set].add(member as never);
  into.doubt ??= from.doubt;
  into.isOpaque ||= from.isOpaque;
  return count() > before;
}
