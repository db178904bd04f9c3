const { Project } = require('../../helpers/project');

describe('under plan, where nothing runs', () => {
  let statuses;
  beforeAll(async () => {
    const suite = `test('runs', () => {}); test('off', [disabled('parked')], () => {});
      test('needs one that runs', [dependsOn('runs')], () => {});
      describe('block', [dependsOn('runs')], () => { test('in such a block', () => {}); });
      test('needs one that is off', [dependsOn('off')], () => {});`;
    const { stdout } = await new Project('30', suite).command(['plan', '--json']);
    statuses = Object.fromEntries(
      JSON.parse(stdout).files[0].tests.map(({ titles, status }) => [titles.at(-1), status]),
    );
  });

  test.each(['needs one that runs', 'in such a block'])('a dependency that would run is met: %s', (name) => {
    expect(statuses[name]).toBe('run');
  });

  test('a dependency that is disabled is not', () => expect(statuses['needs one that is off']).toBe('disabled'));
});
