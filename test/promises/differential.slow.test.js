const { compareWithPlainJest } = require('./differential');

compareWithPlainJest([
  ['with coverage', ['--coverage', '--collectCoverageFrom=sum.js']],
  ['shuffled, looking for open handles', ['--randomize', '--seed=7', '--detectOpenHandles']],
  ['bailing', ['--bail', 'hooks', 'retries']],
  ['by name', ['-t', 'each']],
  ['in an environment that wraps each test', ['--env=./wrapping.js']],
]);
