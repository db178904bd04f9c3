import { counted } from '../../support/text/lines';
import type { PageData, PageOutcome, PageTest } from './data';

function has(...outcomes: PageOutcome[]): (test: PageTest) => boolean {
  return ({ results }) => results.some(({ outcome }) => outcomes.includes(outcome));
}

/** The page's first line. `trouble` says what else is wrong besides failed tests, if anything is. */
export function headlineOf(tests: readonly PageTest[], trouble: string): Pick<PageData, 'headline' | 'fails'> {
  const failed = tests.filter(has('failed'));
  const files = failed.filter(({ titles }) => titles.length === 0).length;
  const parts = [
    ...(failed.length > files ? [counted(failed.length - files, 'test')] : []),
    ...(files > 0 ? [counted(files, 'file')] : []),
  ];
  const problems = [...(parts.length > 0 ? [`${parts.join(' and ')} failed.`] : []), ...(trouble ? [trouble] : [])];
  if (problems.length > 0) return { headline: problems.join(' '), fails: true };
  const ran = tests.filter(has('passed', 'flaky')).length;
  const flaky = tests.filter(has('flaky')).length;
  const retried = flaky > 0 ? `, ${flaky} only after a retry` : '';
  return { headline: ran === 0 ? 'No test ran.' : `${counted(ran, 'test')} passed${retried}.`, fails: false };
}
