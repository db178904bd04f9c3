const { until } = require('./project');

/** Does `work` in a session of watch mode, which is killed if it is still going after that. */
async function watching(project, flags, work, env = {}) {
  // Watch mode reads keys only from a terminal.
  project.write({ 'tty.cjs': 'process.stdin.setRawMode = () => {};' });
  const running = project.start('jest/bin/jest.js', flags, { ...env, NODE_OPTIONS: '-r ./tty.cjs' });
  const runs = (number) =>
    until(running, (output) => output.split(/Ran all test suites|No tests found related/).length > number);
  // Jest takes keys only once it has wound the run up, which is a moment after its last line.
  const press = (key) => new Promise((resolve) => setTimeout(() => running.child.stdin.write(key, resolve), 300));
  try {
    return await work({ running, runs, press });
  } finally {
    running.child.kill('SIGKILL');
  }
}

module.exports = { watching };
