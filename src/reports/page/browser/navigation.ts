import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { currentRoute, linkTo, type Route } from './route';

export const CONTENT_ID = 'content';

/** Where the reader was in a view that they have left. */
interface Place {
  readonly scrollY: number;
  readonly tableScroll: number;
  /** The link that they followed, and which of the links to that address it is. */
  readonly link: readonly [href: string, position: number] | undefined;
}

const places = new Map<string, Place>();

function linksTo(href: string): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>(`#${CONTENT_ID} a`)].filter(
    (link) => link.getAttribute('href') === href,
  );
}

function placeNow(): Place {
  const focused = document.activeElement as HTMLElement | null;
  const href = focused?.getAttribute('href');
  const link = focused && href ? ([href, linksTo(href).indexOf(focused)] as const) : undefined;
  return { scrollY, tableScroll: document.querySelector('.table')?.scrollTop ?? 0, link };
}

export function earlierTableScroll(route: Route): number {
  return places.get(linkTo(route))?.tableScroll ?? 0;
}

/** Puts the reader back where they were, or at the top. Focus that was on something now gone moves to the new view. */
function arrive(route: Route): void {
  const place = places.get(linkTo(route));
  const content = document.getElementById(CONTENT_ID);
  if (document.activeElement === document.body || document.activeElement === content) {
    const link = place?.link && linksTo(place.link[0])[Math.max(0, place.link[1])];
    (link ?? content)?.focus({ preventScroll: true });
  }
  scrollTo(0, place?.scrollY ?? 0);
}

/** Follows the address. */
export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  const shown = useRef(route);
  useEffect(() => {
    history.scrollRestoration = 'manual';
    const follow = (): void => {
      places.set(linkTo(shown.current), placeNow());
      setRoute(currentRoute());
    };
    addEventListener('hashchange', follow);
    // The address may have changed since the first drawing.
    if (linkTo(currentRoute()) !== linkTo(shown.current)) follow();
    return (): void => removeEventListener('hashchange', follow);
  }, []);
  useLayoutEffect(() => {
    if (shown.current !== route) arrive(route);
    shown.current = route;
  }, [route]);
  return route;
}
