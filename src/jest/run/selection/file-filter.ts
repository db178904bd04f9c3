import type { Test, TestContext } from '@jest/test-result';
import { readFileSync } from 'node:fs';
import { matchTags } from '../../../settings/tags/match';
import { tagNameProblem, unknownTagProblem } from '../../../settings/tags/names';
import { tagsOfFile } from '../../../settings/tags/of-file';
import type { Settings, TagFilter } from '../../../settings/types';
import { unlessItThrows } from '../../../support/errors/checks';
import { messageOf } from '../../../support/errors/misuse';
import { lazy } from '../../../support/loading/lazy';
import { notMatchingFileTags, type RuledOut } from '../../not-loaded';
import type { TagScan } from '../scan/tag-scan';

const tagScan = lazy((): typeof import('../scan/tag-scan') => require('../scan/tag-scan'));

/** What was decided about one file. With none of these, it is simply loaded. */
export interface FileDecision {
  readonly ruledOut?: RuledOut;
  /** Why the scan could not tell. */
  readonly scanGaveUp?: string;
  /** Whether the scan expected a tag in it. Missing when it was not scanned. */
  readonly foresaw?: (tag: string) => boolean;
}

const LOAD: FileDecision = {};

/** A file can have settings of its own in this way, under one of our environments. */
const OWN_SETTINGS = /@jest-environment-options[^]*?\bjupiter\b/;

/** Decides which files of one project could have a test that the tag filter selects. */
export class FileFilter {
  private readonly scan: () => TagScan;

  constructor(
    context: TestContext,
    projects: readonly TestContext[],
    private readonly settings: Settings,
    private readonly filter: TagFilter,
  ) {
    this.scan = lazy(() => new (tagScan().TagScan)(context, projects));
  }

  decide({ path, context }: Test): FileDecision {
    const { expression, source: written } = this.filter;
    const warnings: string[] = [];
    let tags: string[];
    try {
      const source = readFileSync(path, 'utf8');
      if (OWN_SETTINGS.test(source)) return LOAD;
      tags = tagsOfFile({ path, rootDir: context.config.rootDir, source }, this.settings, (text) =>
        warnings.push(text),
      );
    } catch {
      // Loading it will say what is wrong, as a failure of this file alone.
      return LOAD;
    }
    if (matchTags(expression, tags, 'any') === false)
      return { ruledOut: { tags, warnings, reason: notMatchingFileTags(written) } };
    // A test with no tags of its own is selected, so nothing that the scan could find would rule the file out.
    if (this.settings.loadEveryFile || matchTags(expression, tags) !== false) return LOAD;
    try {
      return (
        this.byScan(path, tags) ?? { ruledOut: { tags, warnings, reason: `no tag in the file can match "${written}"` } }
      );
    } catch (error) {
      return { scanGaveUp: `the scan failed: ${messageOf(error)}` };
    }
  }

  /** `undefined` when no test of the file can match. */
  private byScan(path: string, ofFile: readonly string[]): FileDecision | undefined {
    const possible: string[] = [];
    for (const { tags, cause } of this.scan().possibleTags(path)) {
      if (tags === 'any') return { scanGaveUp: cause };
      possible.push(...tags);
      // A bad tag fails the file, and should do so under any filter.
      const hasSlip = tags.some(tagNameProblem) || unknownTagProblem(tags, this.settings.knownTags) !== undefined;
      if (hasSlip || matchTags(this.filter.expression, ofFile, possible) !== false)
        return {
          scanGaveUp: cause,
          foresaw: (tag) => ofFile.includes(tag) || possible.includes(tag) || this.mayHave(path, tag),
        };
    }
    return undefined;
  }

  private mayHave(path: string, tag: string): boolean {
    const all = unlessItThrows(() => [...this.scan().possibleTags(path)]) ?? [];
    return all.some(({ tags }) => tags === 'any' || tags.includes(tag));
  }
}
