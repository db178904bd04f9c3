// Makes the script and style of the HTML report, which the package puts into each page.
const { buildSync } = require('esbuild');
const { readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const FOLDER = 'reports/page/browser';
const preactLicense = readFileSync(join(dirname(require.resolve('preact/package.json')), 'LICENSE'), 'utf8');

buildSync({
  absWorkingDir: join(__dirname, '..'),
  entryPoints: [`src/${FOLDER}/main.tsx`, `src/${FOLDER}/styles/main.css`],
  entryNames: '[name]',
  outdir: `build/${FOLDER}`,
  bundle: true,
  minify: true,
  target: 'es2022',
  // The page's security policy holds a hash of the script, and a browser reads each line break as LF.
  banner: { js: `/* This script includes Preact.\n\n${preactLicense.replaceAll('\r', '')}*/` },
});
