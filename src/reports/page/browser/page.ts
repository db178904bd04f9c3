import { DATA_ID, type PageData, type PageTest, TESTS_CLASS } from '../data';

function parsed(element: Element | null): unknown {
  return JSON.parse(element?.textContent ?? '');
}

export const page: PageData = {
  ...(parsed(document.getElementById(DATA_ID)) as Omit<PageData, 'tests'>),
  tests: [...document.getElementsByClassName(TESTS_CLASS)].flatMap((element) => parsed(element) as PageTest[]),
};

export const isMatrix: boolean = page.hosts.length > 1;

function fileOf({ file }: PageTest): string {
  return page.files[file] ?? '';
}

export function placeOf(test: PageTest): string {
  if (test.titles.length === 0) return 'The file as a whole';
  return test.line === undefined ? fileOf(test) : `${fileOf(test)}:${test.line}`;
}

export function nameOf(test: PageTest): string {
  const { titles, occurrence } = test;
  if (titles.length === 0) return fileOf(test);
  return (titles.join(' › ') || '(no title)') + (occurrence ? ` (${occurrence})` : '');
}

export function hostName(host: number): string {
  return page.hosts[host] ?? '';
}

/** FNV-1a, in 64 bits. */
function hashOf(text: string): string {
  let [high, low] = [0xcbf29ce4, 0x84222325];
  for (let position = 0; position < text.length; position += 1) {
    low = (low ^ text.charCodeAt(position)) >>> 0;
    const product = low * 0x1b3;
    high = (Math.imul(high, 0x1b3) + (low << 8) + Math.floor(product / 2 ** 32)) >>> 0;
    low = product >>> 0;
  }
  return high.toString(36).padStart(7, '0') + low.toString(36);
}

/** Made from what names the test and not from its place in the list, so that a link holds in the next run's page. */
export function idOf(test: PageTest): string {
  return hashOf([fileOf(test), test.occurrence, test.isStandIn, ...test.titles].join('\0'));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
