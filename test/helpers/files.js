const { mkdirSync, mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');

/** Returns a function that writes a file into a folder that lasts as long as the test file, and gives its path. */
function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'jupiter-scratch-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();

/** The ways that editors and spreadsheets save one text. */
const SAVED_AS = {
  'UTF-8': (text) => text,
  'UTF-8 with a BOM': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => utf16be(`\ufeff${text}`),
  'UTF-16LE with no BOM': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => require('iconv-lite').encode(text, 'windows-1252'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n')}  \n`,
  'no last line end': (text) => text.trimEnd(),
};

module.exports = { SAVED_AS, scratchFiles };
