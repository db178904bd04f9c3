/* What the page shows is all in its address, after the "#", so that any view can be linked to. */

const FILTERS = ['q', 'outcome', 'tag', 'condition', 'reason', 'host', 'sort'] as const;

export type Filters = Readonly<Partial<Record<(typeof FILTERS)[number], string>>>;

export interface Route extends Filters {
  readonly test?: string;
}

export function currentRoute(): Route {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

export function linkTo(route: Route): string {
  const given = [...FILTERS, 'test' as const].flatMap((key) => (route[key] ? [[key, route[key]]] : []));
  return `#${new URLSearchParams(given).toString()}`;
}

export function filtersOf(route: Route): Route {
  return { ...route, test: undefined };
}

export function isFiltered(route: Route): boolean {
  return FILTERS.some((key) => route[key]);
}

/** With `replace`, the browser's Back button skips the view that is left, as it should for each letter of a search. */
export function go(route: Route, { replace }: { replace: boolean } = { replace: false }): void {
  if (replace) location.replace(linkTo(route));
  else location.assign(linkTo(route));
}
