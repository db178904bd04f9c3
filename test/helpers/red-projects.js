/* Projects whose tests fail when the variable FAIL names them. */
const { IMPORTS, Project } = require('./project');

const HELPERS = `${IMPORTS} const failing = () => (process.env.FAIL ?? '').split(',');
  const body = (name) => () => { trace(name); if (failing().includes(name)) throw new Error('red'); };
  const plain = (name, annotations = []) => test(name, annotations, body(name));`;

function projectOf(version, files, config) {
  const suites = Object.entries(files).map(([name, text]) => [name, HELPERS + text]);
  return new Project(version, Object.fromEntries(suites), { cacheDirectory: '<rootDir>/cache', ...config });
}

const runIn = (project) => (args, env) => project.jest(args, env, { viaCommand: true });

const IN_TYPESCRIPT = {
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false, tsconfig: { target: 'es2022', isolatedModules: true } }] },
};

module.exports = { IN_TYPESCRIPT, projectOf, runIn };
