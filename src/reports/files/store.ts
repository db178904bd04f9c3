import { REPORT_KINDS } from '../../settings/report-paths';
import { stopError } from '../../support/errors/misuse';
import { unmocked } from '../../support/loading/unmocked';
import { contentOf, emptyReport, type Style } from './content';
import { canBeRewritten, cannotWrite, type Destination, whyNotWritable } from './destination';
import { type Content, writeWhole } from './write';

const PLAIN: Style = { runRoot: '', xml: {}, notices: [] };

/** Returns what went wrong. The path is looked at again, since a test may have written to it. */
export function store(destination: Destination, content: Content): string | undefined {
  try {
    return unmocked(() => whyNotWritable(destination) ?? void writeWhole(destination.path, content));
  } catch (error) {
    return cannotWrite(destination, error);
  }
}

function stopAtAny(problems: readonly (string | undefined)[]): void {
  const found = new Set(problems.filter(Boolean));
  if (found.size > 0) throw stopError([...found].join('\n'));
}

/** Stops the run unless every report can go where it should. `jestsOutput` is the path of Jest's `--outputFile`. */
export function checkDestinations(destinations: readonly Destination[], jestsOutput?: string): void {
  const clash = ({ kind, path }: Destination): string | undefined => {
    const kinds = REPORT_KINDS.filter((each) =>
      destinations.some((other) => other.path === path && other.kind === each),
    );
    const writers =
      kinds.length > 1
        ? `The ${kinds.slice(0, 2).join(' and ')} reports`
        : path === jestsOutput && `The ${kind} report and --outputFile`;
    return writers ? `${writers} would both go to ${path}. Give each a file of its own.` : undefined;
  };
  stopAtAny(destinations.map((each) => clash(each) ?? unmocked(() => whyNotWritable(each))));
}

/** Returns what went wrong. */
export function writeIncomplete(
  destinations: readonly Destination[],
  failures?: readonly string[],
): (string | undefined)[] {
  const report = { ...emptyReport(Date.now(), false), failures };
  return destinations.filter(canBeRewritten).map((each) => store(each, contentOf(each.kind, report, PLAIN)));
}

/** A run that is killed then leaves reports that say so, and neither an earlier run's green nor nothing at all. */
export function markIncomplete(destinations: readonly Destination[]): void {
  stopAtAny(writeIncomplete(destinations));
}
