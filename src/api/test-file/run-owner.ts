import type { PortableError } from '../../support/errors/portable';
import type { Lock } from '../annotations/annotation';
import type { FixtureTime } from '../fixtures/fixture-time';

/** Every file evaluates a run or worker fixture's module anew, so such a fixture is known by where it is exported. */
export interface FixtureReference {
  readonly module: string;
  /** `undefined` where the fixture is the whole of `module.exports`. */
  readonly exportName: string | undefined;
}

export interface SharedRequest extends FixtureReference {
  readonly name: string;
  /** Set in a retry, which gets another set-up if an earlier one has failed. It is the same throughout that retry. */
  readonly retry: string | undefined;
}

/** The value of a run fixture is given as bytes. `times` are of the set-ups that no earlier answer has told of. */
export type SharedAnswer = ({ readonly value: unknown } | { readonly failure: PortableError }) & {
  readonly times?: readonly FixtureTime[];
};

/** Where a test stands among neighbours that each take a lock. */
export interface PlaceInRow {
  /** The locks of them all. It is the same array for each. */
  readonly locks: readonly Lock[];
  readonly isLast: boolean;
}

/** What a test file can ask of those that outlive it: its worker, and Jest's main process. */
export interface RunOwner {
  fixture(scope: 'worker' | 'run', request: SharedRequest): Promise<SharedAnswer>;
  /** Waits for all of the locks, and gives the function that frees them. `holder` names a test or block. */
  lock(locks: readonly Lock[], holder: string, row: PlaceInRow | undefined): Promise<() => void>;
  /** Says that what runs next is no part of the row whose test last took a lock. */
  leaveRow(): void;
}
