const { IMPORTS, Project, run, VERSIONS } = require('../helpers/project');
const { TAGGED } = require('../helpers/tagged-files');

const ran = ({ list }) => list.filter(({ status }) => status === 'passed').map(({ fullName }) => fullName);
const count = (text, part) => text.split(part).length - 1;

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe.each([
    ['a variable', {}, { JUPITER_TAGS: 'a and b' }, 'Did you mean "a & b"?'],
    ['the config', { tags: 'a &' }, {}, 'bad tag expression in the Jest config, column 4'],
    ['a setting', { failOnSkips: 'x' }, {}, 'Did you mean "failOnSkip"?'],
    ['a profile', { profiles: { nightly: {} } }, { JUPITER_PROFILE: 'nigthly' }, 'Did you mean "nightly"?'],
    ['properties', {}, { JUPITER_PROPERTIES: '{"password": hunter2}' }, 'JUPITER_PROPERTIES is not valid JSON'],
  ])('a mistake in %s', (_, settings, env, message) => {
    let stderr, code, events;
    beforeAll(async () => {
      ({ stderr, code, events } = await run(version, TAGGED, { settings, env, args: ['--workers'] }));
    });

    test('stops the run before any test', () => {
      expect([code, events]).toEqual([1, []]);
    });

    test('is explained once', () => {
      expect(count(stderr, message)).toBe(1);
    });

    test('shows no stack and no secret', () => {
      expect(stderr).not.toMatch(/hunter2|^\s+at /m);
    });
  });
});

describe('a setting that is given in several places', () => {
  const keys = ['flag', 'variable', 'profile', 'config', 'file'];
  const from = (source) => Object.fromEntries(keys.slice(0, keys.indexOf(source) + 1).map((key) => [key, source]));
  const env = { JUPITER_TAGS: 'variable', JUPITER_PROPERTIES: JSON.stringify(from('variable')) };
  let project;
  const viaCommand = (args, variables) => project.jest(args, variables, { viaCommand: true });
  beforeAll(() => {
    project = new Project(
      '30',
      {
        'jupiter.properties': keys.map((key) => `${key}=file\n`).join(''),
        'a.test.js': `${IMPORTS} for (const key of ${JSON.stringify(keys)}) test(key, [tag(key)], () => trace(${JSON.stringify(keys)}.map(currentTest().property)));`,
      },
      {
        settings: {
          tags: 'config',
          properties: from('config'),
          profiles: { p: { tags: 'profile', properties: from('profile') } },
        },
      },
    );
  });

  describe('with all of them in use', () => {
    let result;
    beforeAll(async () => {
      result = await viaCommand(['--profile', 'p', '--tags=flag', '-Dflag=flag'], env);
    });

    test('the tags come from the flag', () => {
      expect(ran(result)).toEqual(['flag']);
    });

    test('each property comes from a flag, or else a variable, a profile, the config or the properties file', () => {
      expect(result.events).toEqual([keys.join()]);
    });
  });

  test('a variable beats a profile', async () => {
    expect(ran(await viaCommand(['--profile', 'p'], env))).toEqual(['variable']);
  });

  test('a profile beats the config', async () => {
    expect(ran(await viaCommand(['--profile', 'p']))).toEqual(['profile']);
  });

  test('the config applies when nothing else does', async () => {
    expect(ran(await viaCommand([]))).toEqual(['config']);
  });

  test('an empty flag lifts the filter of the config', async () => {
    expect(ran(await viaCommand(['--tags', '']))).toEqual(keys);
  });
});
