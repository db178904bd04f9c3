import { partsOf } from '../../api/annotations/annotation';
import { isDefinedFactory } from '../../api/annotations/define';
import { checkFunction } from '../../support/errors/checks';
import type { Applied } from '../state/applied';
import type { Declared } from '../state/declared';

const NO_ATTRIBUTES = Object.freeze({});

/** The attributes of each annotation that `factory` made and that `viewer` sees, outermost first. */
export function findAttributes(viewer: Declared, { present }: Applied, factory: { name: string }): object[] {
  checkFunction('findAnnotation', "the annotation's factory, uncalled", factory);
  const isDefined = isDefinedFactory(factory);
  return present.flatMap(({ annotation, owner }) => {
    const parts = partsOf(annotation);
    const isMatch = isDefined ? parts.factory === factory : !parts.factory && annotation.name === factory.name;
    // What is written on a parameterized test or block counts as written on each of its cases.
    const isOwn = owner === viewer || (viewer.data !== undefined && owner === viewer.parent);
    return isMatch && (isOwn || parts.inherited !== false) ? [parts.attributes ?? NO_ATTRIBUTES] : [];
  });
}
