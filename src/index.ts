export { compose } from './annotations/compose';
export { defineAnnotation } from './annotations/define';
export { extendWith } from './annotations/extend-with';
export { tag } from './annotations/tag';
export { when } from './annotations/when';
export { disabledIfArguments } from './conditions/arguments';
export { disabled, disabledUntil } from './conditions/disabled';
export { disabledOnNode, enabledOnNode } from './conditions/node-version';
export {
  disabledInNativeImage,
  disabledOnArch,
  disabledOnOs,
  disabledOnRuntime,
  enabledInNativeImage,
  enabledOnArch,
  enabledOnOs,
  enabledOnRuntime,
  OS,
} from './conditions/platform';
export { disabledIf, enabledIf } from './conditions/predicate';
export { disabledIfReachable, enabledIfReachable } from './conditions/reachable';
export { disabledIfCommand, disabledIfInstalled, enabledIfCommand, enabledIfInstalled } from './conditions/software';
export { disabledIfEnv, disabledIfProperty, enabledIfEnv, enabledIfProperty } from './conditions/variables';
export { displayNames } from './controls/display-names';
export { retry } from './controls/retry';
export { concurrent, dependsOn, expectedToFail, order, timeout } from './controls/run-options';
export { stepwise } from './controls/stepwise';
export { withEnv } from './controls/with-env';
export { annotate } from './declare/annotate';
export { describe, it, test } from './declare/test';
export { fixture, inject, testContext } from './fixtures/fixture';
export { tempDir } from './fixtures/temp-dir';
export { meta, xray } from './metadata/annotations';
export { abort, assumeFalse, assumeTrue, assumingThat } from './running/assumptions';
export { currentTest } from './running/current-test';
export { cartesian } from './sources/cartesian';
export { argumentNames, caseTitle } from './sources/case-title';
export { csvFileSource, csvSource } from './sources/csv';
export { enumSource } from './sources/enum';
export { jsonFileSource } from './sources/json';
export { methodSource } from './sources/method';
export { rangeSource } from './sources/range';
export { repeated } from './sources/repeated';
export { named, row } from './sources/row';
export { emptySource, nullAndEmptySource, nullSource, valueSource } from './sources/values';

// The types that a package of extensions or shared rows has to name in its own declarations.
export type { Tags } from './annotations/tag';
export type { Annotation, AnnotationFactory, Context, Extension, Fixture } from './annotations/types';
export type { JupiterResult } from './results/types';
export type { Named, Row } from './sources/row';
