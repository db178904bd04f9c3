const { evaluate } = require('../../../build/entries/testkit');
const { Project } = require('../../helpers/project');

test('a misspelt os.name is refused with the fix', () =>
  expect(evaluate([], { settings: { properties: { 'os.name': 'windos' } } })).rejects.toThrow(
    'os.name cannot be "windos" (in the Jest config). Did you mean "windows"?',
  ));

test('a clock.now that is not a date is refused', () =>
  expect(evaluate([], { settings: { properties: { 'clock.now': 'tomorrow' } } })).rejects.toThrow(
    'clock.now cannot be "tomorrow"',
  ));

describe("a simulated host, with JUnit's property to deactivate conditions", () => {
  let events, stderr;
  beforeAll(async () => {
    const project = new Project(
      '30',
      `test('a', [disabled(), enabledOnOs('aix'), enabledInNativeImage()], () => trace(OS.current()));`,
    );
    const args = ['-Djunit.jupiter.conditions.deactivate=dis*', '-Dos.name=AIX', '-D', 'native.image=true'];
    ({ events, stderr } = await project.jest(args, { JUPITER_DEACTIVATE: 'other' }, { viaCommand: true }));
  });

  test('runs a disabled test as if on that host', () => {
    expect(events).toEqual(['aix']);
  });

  test('is announced', () => {
    expect(stderr).toContain('The host is simulated: os.name=aix, native.image=true.');
  });
});
