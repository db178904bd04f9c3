import { NO_CASES } from '../../engine/results/types';
import type { Report, ReportFile, ReportTest } from '../format';

export interface HostSkip {
  readonly reason: string;
  readonly condition: string;
}

/** One test across every report. */
export interface AuditedTest {
  readonly file: string;
  readonly titles: readonly string[];
  line: number | undefined;
  /** By host. Jobs and shards with the same host facts count as one host. */
  readonly ran: (undefined | 'passed' | 'failed')[];
  readonly skips: (undefined | HostSkip[])[];
}

interface AuditedFile {
  readonly tests: Map<string, AuditedTest>;
  /** Stand-ins for parameterized tests and files that had no tests on some host, by the key that their tests start with. */
  readonly standIns: Map<string, AuditedTest>;
}

const END = '\0';
const LOAD_FAILURE: ReportTest = {
  titles: [],
  outcome: 'failed',
  condition: 'load',
  reason: 'the file failed to load',
  tags: [],
  duration: 0,
  parameterized: 'unexpanded',
};

function keyOf(titles: readonly string[]): string {
  return titles.length === 0 ? '' : titles.join(END) + END;
}

function hostLabel({ host, simulated }: Report): string {
  const runtime = host['runtime.name'] === 'node' ? '' : `${host['runtime.name']} `;
  const native = host['native.image'] === 'true' ? ' native' : '';
  const isSimulated = Array.isArray(simulated) && simulated.some((fact) => fact !== 'clock.now');
  const label = `${host['os.name']} ${host['os.arch']} ${runtime}node ${host['node.version']?.split('.')[0]}${native}`;
  return isSimulated ? `${label} (simulated)` : label;
}

/** Folds reports in one at a time, so that memory follows the number of tests and not the number of reports. */
export class Merger {
  readonly hosts: string[] = [];
  private readonly files = new Map<string, AuditedFile>();

  add(report: Report): void {
    const label = hostLabel(report);
    if (!this.hosts.includes(label)) this.hosts.push(label);
    for (const file of report.files) this.addFile(file, this.hosts.indexOf(label));
  }

  /** Every test. A stand-in gives way to the tests that another host made of it, and lends them its reasons. */
  tests(): AuditedTest[] {
    return [...this.files.values()].flatMap(({ tests, standIns }) => {
      const replaced = new Set<AuditedTest>();
      for (const test of standIns.size > 0 ? [...tests.values(), ...standIns.values()] : []) {
        for (let depth = 0; depth <= test.titles.length; depth += 1) {
          const standIn = standIns.get(keyOf(test.titles.slice(0, depth)));
          if (!standIn || standIn === test) continue;
          replaced.add(standIn);
          standIn.skips.forEach((skips, host) => (test.skips[host] ??= skips));
        }
      }
      return [...tests.values(), ...[...standIns.values()].filter((standIn) => !replaced.has(standIn))];
    });
  }

  private addFile({ path, project, error, tests }: ReportFile, host: number): void {
    const name = (project === undefined ? '' : `[${project}] `) + path.replaceAll('\\', '/');
    if (!this.files.has(name)) this.files.set(name, { tests: new Map(), standIns: new Map() });
    const file = this.files.get(name) as AuditedFile;
    for (const test of tests.length === 0 && error !== undefined ? [LOAD_FAILURE] : tests) {
      const isStandIn = test.parameterized === 'unexpanded';
      const titles = isStandIn && test.titles.at(-1) === NO_CASES ? test.titles.slice(0, -1) : test.titles;
      const [known, key] = isStandIn
        ? [file.standIns, keyOf(titles)]
        : [file.tests, keyOf(titles) + (test.occurrence ?? '')];
      let audited = known.get(key);
      if (!audited) known.set(key, (audited = { file: name, titles, line: undefined, ran: [], skips: [] }));
      if (test.location?.file === path) audited.line ??= test.location.line;
      note(audited, test, host);
    }
  }
}

function note(
  audited: AuditedTest,
  { outcome, parameterized, reason = '', condition }: ReportTest,
  host: number,
): void {
  // With a condition, a failure is a skip that failOnSkip refused.
  if (outcome === 'passed' || (outcome === 'failed' && condition === undefined && parameterized !== 'unexpanded')) {
    if (audited.ran[host] !== 'failed') audited.ran[host] = outcome;
    return;
  }
  const skip = { reason: reason || 'it failed before its cases were made', condition: condition ?? 'source' };
  const skips = (audited.skips[host] ??= []);
  if (!skips.some((each) => each.reason === skip.reason)) skips.push(skip);
}
