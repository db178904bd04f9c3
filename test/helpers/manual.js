const { readdirSync, readFileSync } = require('node:fs');
const { join, sep } = require('node:path');
const { POSTGRES_FILES } = require('./postgres-example');
const { IMPORTS } = require('./project');

const ROOT = join(__dirname, '../..');
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'ARCHITECTURE.md',
  'bench/README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll(sep, '/')}`),
];
const INTEGRATION = 'docs/guides/integration-tests.md';
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

const FENCE = /^```(\w+) ?(.*)\n([^]*?)^```/gm;

/** The fenced blocks of a page. A file's name follows the language, or is the first line. An `example` has no name or imports. */
function blocksOf(page) {
  return [...read(page).matchAll(FENCE)].map(([, language, title, text], index) =>
    title === 'example'
      ? { language, name: `example-${index}.test.js`, text: IMPORTS + text }
      : { language, name: title || /^\/\/ (\S+)\n/.exec(text)?.[1], text },
  );
}

const isForPostgres = (page, { name }) => page === INTEGRATION && name in POSTGRES_FILES;

const snippet = (page, name) => blocksOf(page).find((block) => block.name === name).text;

module.exports = { blocksOf, FENCE, INTEGRATION, isForPostgres, PAGES, read, ROOT, snippet };
