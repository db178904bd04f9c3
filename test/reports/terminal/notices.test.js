const { Project } = require('../../helpers/project');
const { TAGGED } = require('../../helpers/tagged-files');

const project = new Project('30', { ...TAGGED, 'list.txt': 'fast\nfsat\n' });
const env = {
  JUPITER_DEACTIVATE: 'enabledIff,enabledIf',
  JUPITER_FAIL_ON_SKIP: 'nothing,assumption',
  JUPITER_TEST_LIST: 'list.txt',
  JUPITER_TAG: 'x',
};

describe('a full run', () => {
  let stderr;
  beforeAll(async () => {
    ({ stderr } = await project.jest([], env));
  });

  test('names each pattern and each line of the test list that matches nothing', () => {
    expect(stderr.match(/\S+: "\w+" matches no \w+/g)).toEqual([
      'deactivate: "enabledIff" matches no condition',
      'failOnSkip: "nothing" matches no condition',
      `${project.path('list.txt')}:2: "fsat" matches no test`,
    ]);
  });

  test('names a misspelt variable, with the fix', () => {
    expect(stderr).toContain('JUPITER_TAG is not a setting. Did you mean JUPITER_TAGS?');
  });
});

test('a run of some files does not say what matches nothing', async () => {
  expect((await project.jest(['a.test'], env)).stderr).not.toContain('matches no');
});

test('a run says so when its tags select no test', async () => {
  expect((await project.jest([], { JUPITER_TAGS: 'nope' })).stderr).toContain(
    'No test was selected by the tags "nope", so nothing ran.',
  );
});
