// Compiled, never run. A line that should not compile is marked with @ts-expect-error.
import { compose, fixture, inject, methodSource, tag, valueSource, yamlFileSource } from 'jest-jupiter';
import { AfterAll, Annotate, BeforeEach, Suite, Test } from 'jest-jupiter/decorators';

const port = fixture({ name: 'port', setup: () => 80 });
const pairs = compose(methodSource(async (): Promise<[string, number][]> => []));

@Annotate(tag('db'))
export abstract class Base {
  @BeforeEach() protected async open() {}
  @AfterAll() static stop() {}
}

@Suite('fits', [valueSource('hex'), inject(port)])
export class Fits extends Base {
  constructor(
    readonly encoding: string,
    readonly port: number,
  ) {
    super();
  }
  @Test() private plain() {}
  @Test() callsBack(done: () => void) {
    done();
  }
  @Test('all', [pairs, inject(port)]) all(text: string, count: number, port: number) {
    return [text, count, port];
  }
  @Test([pairs]) fewer(text: string) {
    return text;
  }
  @Test() @Annotate(pairs) annotated(text: string, count: number) {
    return [text, count];
  }
  @Test([yamlFileSource<{ sku: string }>('./a.yaml', { at: 'tests' })]) yaml(row: { sku: string }) {
    return row;
  }
}

@Suite()
export class DoesNotFit {
  // @ts-expect-error: a wrong parameter type
  @Test([valueSource(1)]) wrong(text: string) {
    return text;
  }
  // @ts-expect-error: a wrong parameter type, through compose
  @Test('a name', [pairs]) second(text: string, count: string) {
    return [text, count];
  }
  // @ts-expect-error: a narrower type than the source gives
  @Test([valueSource('a', null)]) narrow(text: string) {
    return text;
  }
  // @ts-expect-error: more parameters than values
  @Test([valueSource(1)]) more(a: number, b: number) {
    return a + b;
  }
  // @ts-expect-error: a wrong injected type
  @Test([inject(port)]) injected(port: string) {
    return port;
  }
  // @ts-expect-error: a wrong parameter type, through Annotate
  @Annotate(valueSource(1))
  @Test()
  annotated(text: string) {
    return text;
  }
  // @ts-expect-error: a decorator that is not called
  @Test uncalled() {}
  // @ts-expect-error: a field is no test
  @Test() field = 1;
}

// @ts-expect-error: the constructor does not fit the source
@Suite([valueSource(1)])
export class WrongConstructor {
  constructor(readonly text: string) {}
}
