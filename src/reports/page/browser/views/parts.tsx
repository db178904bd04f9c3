import type { ComponentChildren, VNode } from 'preact';
import { durationText } from '../../../../support/text/duration';
import type { PageTest } from '../../data';
import { hostName, idOf, isMatrix, nameOf, page, placeOf } from '../page';
import { type Filters, linkTo } from '../route';
import { LABELS, type Status } from '../select';

/** Each has a shape of its own, for readers who cannot tell the colours apart. */
const SHAPES: Readonly<Record<Status, string>> = {
  failed: 'M4 4l8 8M12 4l-8 8',
  nowhere: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM3.8 12.2l8.4-8.4',
  skipped: 'M3.5 4l4 4-4 4M8.5 4l4 4-4 4',
  flaky: 'M13 8a5 5 0 1 1-1.6-3.7M12 1.8v3H9',
  passed: 'M3 8.5l3.3 3.3L13 4.7',
  deselected: 'M2.5 4h11M4.5 8h7M6.5 12h3',
};

/** `isSilent` is for an icon whose word stands beside it. */
export function Icon({ status, isSilent }: { status: Status; isSilent?: boolean }): VNode {
  const shape = <path d={SHAPES[status]} />;
  return isSilent ? (
    <svg class={`icon ${status}`} viewBox="0 0 16 16" aria-hidden="true">
      {shape}
    </svg>
  ) : (
    <svg class={`icon ${status}`} viewBox="0 0 16 16" role="img" aria-label={LABELS[status]}>
      {shape}
    </svg>
  );
}

export function Duration({ of }: { of: number | undefined }): VNode | null {
  return of ? <span class="duration">{durationText(of)}</span> : null;
}

export function Hosts({ of }: { of: Iterable<number> }): VNode | null {
  if (!isMatrix) return null;
  const hosts = new Set(of);
  const names = hosts.size === page.hosts.length ? ['every host'] : [...hosts].map(hostName);
  return (
    <>
      {names.map((name) => (
        <span class="chip">{name}</span>
      ))}
    </>
  );
}

/** Its blocks are apart from its own title, so that a narrow row can shorten those first. */
export function TestLink({ test, filters }: { test: PageTest; filters?: Filters }): VNode {
  const blocks = test.titles.slice(0, -1);
  return (
    <a class="test-name" href={linkTo({ ...filters, test: idOf(test) })} title={nameOf(test)}>
      {blocks.length > 0 && <span class="blocks">{blocks.join(' › ')} › </span>}
      <span>{nameOf({ ...test, titles: test.titles.slice(-1) })}</span>
    </a>
  );
}

interface LineProps {
  readonly test: PageTest;
  readonly status: Status;
  /** Shown at the right. */
  readonly aside?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** One test in a section of the overview. */
export function TestLine({ test, status, aside, children }: LineProps): VNode {
  return (
    <li class="line">
      <Icon status={status} />
      <div class="line-text">
        <TestLink test={test} />
        <div class="place">{placeOf(test)}</div>
      </div>
      {aside && <div class="aside">{aside}</div>}
      {children && <div class="line-body">{children}</div>}
    </li>
  );
}

interface SectionProps {
  readonly title: string;
  readonly count?: number;
  readonly status?: Status;
  /** Said in place of the list, or above it. */
  readonly note?: string;
  /** Where the whole list is. */
  readonly all?: Filters;
  readonly children?: ComponentChildren;
}

export function Section({ title, count, status, note, all, children }: SectionProps): VNode {
  return (
    <section class="card" aria-label={title}>
      <div class="card-head">
        <h2>
          {status && <Icon status={status} isSilent />}
          {title}
          {count !== undefined && <span class="count">{count.toLocaleString('en')}</span>}
        </h2>
        {note && <p class="note">{note}</p>}
        {all && count !== 0 && (
          <a class="all" href={linkTo(all)} aria-label={`List all: ${title}`}>
            List all
          </a>
        )}
      </div>
      {children}
    </section>
  );
}
