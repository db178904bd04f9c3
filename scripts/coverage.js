// Usage: npm run coverage [-- arguments for Jest]. Measures `src` in every process that the tests start.
const { mergeProcessCovs } = require('@bcoe/v8-coverage');
const { execFileSync, spawn } = require('node:child_process');
const { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');

const ROOT = join(__dirname, '..');
const [RAW, MERGED] = ['raw', 'merged'].map((name) => join(ROOT, 'coverage', name));
const TOTAL = join(MERGED, 'total.json');
const BUILD = `${pathToFileURL(join(ROOT, 'build'))}/`;
const node = (...args) => execFileSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });

/** Runs add up until `coverage/` is deleted, so that `test:compat`'s config can be measured on top of the usual one. */
let total = existsSync(TOTAL) ? JSON.parse(readFileSync(TOTAL, 'utf8')) : { result: [] };

/** A copy that Jest has wrapped or transformed has its code at other offsets. */
function isAsBuilt({ url, functions: [first] }) {
  if (!url.startsWith(BUILD) || !existsSync(new URL(url))) return false;
  const isWhole = first.functionName === '' && first.ranges[0].startOffset === 0;
  return !isWhole || first.ranges[0].endOffset === readFileSync(new URL(url), 'utf8').length;
}

/** Each process writes megabytes, nearly all of Jest's own code. So they are read as they come, and only ours is kept. */
function collect() {
  const found = readdirSync(RAW).flatMap((name) => {
    try {
      const { result } = JSON.parse(readFileSync(join(RAW, name), 'utf8'));
      rmSync(join(RAW, name));
      // The tests run installed copies of the package.
      const scripts = result.map((script) => ({
        ...script,
        url: script.url.replace(/^.*\/jest-jupiter\/build\//, BUILD),
      }));
      return scripts.filter(isAsBuilt).map((script) => ({ result: [script] }));
    } catch {
      // It is still being written.
      return [];
    }
  });
  total = mergeProcessCovs([total, ...found]);
}

for (const folder of [RAW, MERGED]) mkdirSync(folder, { recursive: true });
node('scripts/build.js');
const timer = setInterval(collect, 2000);
const env = { ...process.env, NODE_V8_COVERAGE: RAW };
spawn(
  process.execPath,
  [
    require.resolve('jest/bin/jest'),
    ...process.argv.slice(2),
    `--setupFilesAfterEnv=${join(__dirname, 'take-coverage.js')}`,
  ],
  {
    cwd: ROOT,
    env,
    stdio: 'inherit',
  },
).on('exit', (code) => {
  clearInterval(timer);
  collect();
  writeFileSync(TOTAL, JSON.stringify(total));
  // Only now, since Jest would apply the maps to our frames in a stack, which some tests look at.
  node('scripts/build.js', '--sourceMap');
  const reporters = ['text', 'html', 'json'].map((name) => `--reporter=${name}`);
  node(
    require.resolve('c8/bin/c8.js'),
    'report',
    `--temp-directory=${MERGED}`,
    '--reports-dir=coverage/report',
    '--skip-full',
    ...reporters,
  );
  process.exitCode = code ?? 1;
});
