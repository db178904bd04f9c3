const { expectedToFail } = require('../../../build');
const { run, VERSIONS } = require('../../helpers/project');

describe.each(VERSIONS)('on Jest %s', (version) => {
  let outcomes, errors, events;
  beforeAll(async () => {
    ({ outcomes, errors, events } = await run(
      version,
      `class Refused extends Error {}
      const only = (error) => expectedToFail('a known fault', { error });
      const throws = (error) => () => { throw error; };
      test('a class', [only(Refused)], throws(new (class extends Refused {})()));
      test("a class of Node's", [only(TypeError)], () => require('node:path').join(1));
      test('text', [only('a.b')], async () => throws(new Error('no a.b here'))());
      test('thrown text', [only('oak')], throws('an oak'));
      test('a global RegExp', [only(/oak/g), valueSource(1, 2)], throws(new Error('oak')));
      test('an assertion', [only('Expected: 2')], () => expect(1).toBe(2));
      test('done', [only('late')], (done) => done(new Error('late')));
      test('a timeout', [only('timeout'), timeout(20)], () => new Promise(() => {}));
      test.concurrent('concurrent', [only(Refused)], async () => throws(new Refused())());

      test('another class', [only(Refused), retry(1)], () => { trace('attempt'); null.name; });
      test('other text', [only('a.b')], throws(new Error('a-b')));
      test('another timeout', [only(Refused), timeout(20)], () => new Promise(() => {}));
      test.failing('with .failing', [only(Refused)], throws(new Error('other')));
      test('passes', [only(/oak/)], () => {});
      test('aborts', [only(Error)], () => abort('later'));`,
      { env: { FORCE_COLOR: '1' } },
    ));
  });

  test('only a failure that matches counts', () => {
    const named = (outcome) => Object.keys(outcomes).filter((name) => outcomes[name] === outcome);
    expect(named('failed')).toEqual(['another class', 'other text', 'another timeout', 'with .failing', 'passes']);
    expect([named('passed').length, named('aborted')]).toEqual([10, ['aborts']]);
  });

  test('another failure is shown with what was expected and where it was thrown, and is retried', () => {
    expect(errors['another class']).toMatch(
      /expected to fail with Refused \(a known fault\), but it failed in another way: Cannot read[^]*a\.test\.js:14/,
    );
    expect(errors.passes).toContain('expected to fail with /oak/ (a known fault), but it passed');
    expect(events).toEqual(['attempt', 'attempt']);
  });
});

test.each([undefined, '', 404, () => true])('the error %p is refused', (error) => {
  expect(() => expectedToFail('why', { error })).toThrow('error to be a class, some text or a RegExp');
});
