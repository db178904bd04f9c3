import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { PageResult, PageTest } from '../../../data';
import { counted, isMatrix, page } from '../../page';
import { durationOf, LABELS, type Match, matchesOf, withoutFrames, withStatus, worstOf } from '../../select';
import { firstLineOf, gistOf } from '../error-text';
import { Duration, Hosts, Section, TestLine } from '../parts';
import { Quarantined } from './quarantined';
import { Evidence, Fold } from '../result';
import { Skipped } from './skipped';
import { TestTable } from '../test-table';
import { Timeline } from './timeline';

const MOST_LISTED = 10;
/** Of the failures, these many are shown with their evidence, and the rest with it folded away. */
const MOST_OPEN = 3;

interface Listed {
  readonly matches: readonly Match[];
}

function moreThanListed({ length }: readonly unknown[]): string | undefined {
  return length > MOST_LISTED ? `The first ${MOST_LISTED}.` : undefined;
}

interface FirstFewProps extends Listed {
  readonly status: 'failed' | 'flaky';
  line(match: Match, position: number): VNode;
}

function FirstFew({ status, matches, line }: FirstFewProps): VNode {
  return (
    <Section
      title={LABELS[status]}
      status={status}
      count={matches.length}
      all={{ outcome: status }}
      note={moreThanListed(matches)}
    >
      <ul>{matches.slice(0, MOST_LISTED).map(line)}</ul>
    </Section>
  );
}

function Remarks(): VNode | null {
  const { failures, notices } = page;
  if (failures.length + notices.length === 0) return null;
  return (
    <section class="remarks" aria-label="Notices" tabIndex={0}>
      {failures.map((text) => (
        <p class="failure">{text}</p>
      ))}
      {notices.map((text) => (
        <p>{text}</p>
      ))}
    </section>
  );
}

/** Results that failed in the same way go together. Frames differ from host to host, and say nothing of that. */
function byError(failed: readonly PageResult[]): PageResult[][] {
  const groups = new Map<string, PageResult[]>();
  for (const result of failed) {
    const key = withoutFrames(result.errors ?? []);
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  return [...groups.values()];
}

function Failure({ result, isOpen }: { result: PageResult; isOpen: boolean }): VNode {
  if (isOpen) return <Evidence result={result} isBrief />;
  const title = result.attachments ? `Error and ${counted(result.attachments.length, 'attachment')}` : 'Error';
  return (
    <Fold title={title} hint={gistOf(result.errors)} startsOpen={false}>
      <Evidence result={result} isBrief />
    </Fold>
  );
}

function Failed({ matches }: Listed): VNode {
  const line = ({ test, results }: Match, position: number): VNode => {
    const failed = results.filter(({ outcome }) => outcome === 'failed');
    const groups = byError(failed);
    const hostsOf = (some: readonly PageResult[]): VNode => <Hosts of={some.map(({ host }) => host)} />;
    const aside = (
      <>
        {groups.length === 1 && hostsOf(failed)}
        <Duration of={failed[0]?.duration} />
      </>
    );
    return (
      <TestLine test={test} status="failed" aside={aside}>
        {groups.map((group) => (
          <div class="failure-on">
            {groups.length > 1 && hostsOf(group)}
            <Failure result={group[0] as PageResult} isOpen={position < MOST_OPEN} />
          </div>
        ))}
      </TestLine>
    );
  };
  return <FirstFew status="failed" matches={matches} line={line} />;
}

function Reasons({ test }: { test: PageTest }): VNode {
  const reasonsOn = (host: number): string =>
    [
      ...new Set(
        test.results
          .filter((result) => result.host === host)
          .map(({ reason, errors }) => reason ?? firstLineOf(errors)),
      ),
    ].join('; ');
  const reasons = page.hosts.map((_, host) => reasonsOn(host) || 'not in its reports');
  const hosts = isMatrix && new Set(reasons).size === 1 ? ['every host'] : page.hosts;
  return (
    <dl class="facts">
      {hosts.map((name, host) => (
        <div key={host}>
          <dt>{name}</dt>
          <dd>{reasons[host]}</dd>
        </div>
      ))}
    </dl>
  );
}

function Nowhere({ matches }: Listed): VNode {
  const section = {
    title: 'Ran nowhere',
    status: 'nowhere',
    count: matches.length,
    all: { outcome: 'nowhere' },
  } as const;
  const isAllowed = ({ test }: Match): number => Number(test.nowhere === 'allowed');
  const listed = matches.toSorted((a, b) => isAllowed(a) - isAllowed(b)).slice(0, MOST_LISTED);
  return (
    <Section {...section} note={[page.auditVerdict, moreThanListed(matches)].join(' ')}>
      <ul>
        {listed.map(({ test }) => (
          <TestLine
            test={test}
            status="nowhere"
            aside={test.nowhere === 'allowed' && <span class="chip">allowed</span>}
          >
            <Reasons test={test} />
          </TestLine>
        ))}
      </ul>
    </Section>
  );
}

function Flaky({ matches }: Listed): VNode {
  const line = ({ test, results }: Match): VNode => {
    const flaky = results.filter(({ outcome }) => outcome === 'flaky');
    const { failedAttempts = [] } = flaky[0] as PageResult;
    return (
      <TestLine
        test={test}
        status="flaky"
        aside={
          <>
            <Hosts of={flaky.map(({ host }) => host)} />
            <span class="duration">passed on attempt {failedAttempts.length + 1}</span>
          </>
        }
      >
        <div class="first-line">{gistOf(failedAttempts)}</div>
      </TestLine>
    );
  };
  return <FirstFew status="flaky" matches={matches} line={line} />;
}

function Slowest(): VNode {
  const slowest = useMemo(
    () =>
      matchesOf({ sort: 'slowest' })
        .slice(0, 5)
        .filter(({ results }) => durationOf(results) > 0),
    [],
  );
  return (
    <Section
      title="Slowest"
      all={{ sort: 'slowest' }}
      note={slowest.length === 0 ? 'No test took a millisecond.' : undefined}
    >
      <ul>
        {slowest.map(({ test, results }) => (
          <TestLine
            test={test}
            status={worstOf(results)?.outcome ?? 'passed'}
            aside={<Duration of={durationOf(results)} />}
          />
        ))}
        {page.fixtures.map(({ name, scope, setUps, duration }) => (
          <li class="line fixture">
            <div class="line-text">
              <div class="test-name">{name}</div>
              <div class="place">
                fixture of scope {scope}, {counted(setUps, 'set-up')}
              </div>
            </div>
            <div class="aside">
              <Duration of={duration} />
            </div>
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function Overview({ everything }: { everything: readonly Match[] }): VNode {
  return (
    <>
      <Remarks />
      <Failed matches={withStatus(everything, 'failed')} />
      {page.auditVerdict && <Nowhere matches={withStatus(everything, 'nowhere')} />}
      <Quarantined matches={everything} />
      <Skipped outcome="skipped" count={withStatus(everything, 'skipped').length} />
      <Skipped outcome="deselected" count={withStatus(everything, 'deselected').length} />
      <Flaky matches={withStatus(everything, 'flaky')} />
      <Slowest />
      <Timeline />
      <Section title={isMatrix ? 'Tests by host' : 'All tests'} count={everything.length}>
        <TestTable matches={everything} filters={{}} />
      </Section>
    </>
  );
}
