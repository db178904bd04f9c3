// Usage: npm run build [-- arguments for tsc]
const { buildSync } = require('esbuild');
const { execFileSync } = require('node:child_process');
const {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} = require('node:fs');
const { dirname, join, relative } = require('node:path');

const ROOT = join(__dirname, '..');
const PAGE = 'reports/page/browser';

/** On Windows, Jest before 30.4 asks for a preset with a backslash, which bypasses `exports`. */
const FORWARDERS = {
  'jest-preset.js': './preset/base',
  'ts/jest-preset.js': '../preset/ts',
  'ts-esm/jest-preset.js': '../preset/ts-esm',
};

/** Makes the script and style of the HTML report, which the package puts into each page. */
function bundlePage(folder) {
  const license = readFileSync(join(dirname(require.resolve('preact/package.json')), 'LICENSE'), 'utf8');
  buildSync({
    absWorkingDir: ROOT,
    entryPoints: [`src/${PAGE}/main.tsx`, `src/${PAGE}/styles/main.css`],
    entryNames: '[name]',
    outdir: join(folder, PAGE),
    bundle: true,
    minify: true,
    target: 'es2022',
    // The page's security policy holds a hash of the script, and a browser reads each line break as LF.
    banner: { js: `/* This script includes Preact.\n\n${license.replaceAll('\r', '')}*/` },
  });
}

function filesIn(folder) {
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isFile()).map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

/** Moves in only what has changed, since another run of the tests may be reading the last build. */
function update(target, draft) {
  const files = filesIn(draft);
  for (const stale of filesIn(target).filter((name) => !files.includes(name)))
    rmSync(join(target, stale), { force: true });
  for (const name of files) {
    const [from, to] = [join(draft, name), join(target, name)];
    if (existsSync(to) && readFileSync(to).equals(readFileSync(from))) continue;
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  }
}

const draft = mkdtempSync(join(ROOT, 'build-'));
try {
  const tsc = [require.resolve('typescript/bin/tsc'), '--outDir', draft, ...process.argv.slice(2)];
  execFileSync(process.execPath, tsc, { cwd: ROOT, stdio: 'inherit' });
  bundlePage(draft);
  update(join(ROOT, 'build'), draft);
} finally {
  rmSync(draft, { recursive: true });
}
for (const [name, preset] of Object.entries(FORWARDERS)) {
  const [path, code] = [join(ROOT, name), `module.exports = require('${preset}');\n`];
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path) || readFileSync(path, 'utf8') !== code) writeFileSync(path, code);
}
