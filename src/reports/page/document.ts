import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAGE_MARK } from '../format';
import type { Page } from './builder';
import { APP_ID, attachmentId, DATA_ID, TESTS_CLASS } from './data';

/** All of them together may be longer than a string can be. */
const TESTS_PER_ELEMENT = 1000;

/** The build makes these from the files in `browser`. */
function bundled(name: string): string {
  return readFileSync(join(__dirname, 'browser', name), 'utf8');
}

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** With no "<" in it, no text can end the element or start a comment in it. */
function jsonElement(attribute: string, value: unknown): string {
  return `<script type="application/json" ${attribute}>${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>\n`;
}

/** Lets the browser run our own script and style, and nothing else, and fetch nothing. */
function policyFor(script: string, style: string): string {
  const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  return `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
}

export function writePage({ data: { tests, ...data }, attachments }: Page, write: (piece: string) => void): void {
  const [script, style] = [bundled('main.js'), bundled('main.css')];
  write(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${PAGE_MARK}
<meta http-equiv="Content-Security-Policy" content="${policyFor(script, style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(`${data.title}: ${data.headline}`)}</title>
<style>${style}</style>
</head>
<body>
<div id="${APP_ID}"><main class="fallback">
<h1>${escaped(data.headline)}</h1>
<p>If no more appears, scripts are blocked here, as on many CI servers. Download this file, and open it from your disk.</p>
</main></div>
`);
  write(jsonElement(`id="${DATA_ID}"`, data));
  for (let start = 0; start < tests.length; start += TESTS_PER_ELEMENT) {
    write(jsonElement(`class="${TESTS_CLASS}"`, tests.slice(start, start + TESTS_PER_ELEMENT)));
  }
  attachments.forEach((base64, place) =>
    write(`<script type="text/plain" id="${attachmentId(place)}">${base64}</script>\n`),
  );
  write(`<script>${script}</script>\n</body>\n</html>\n`);
}
