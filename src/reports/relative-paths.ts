import { parse, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unmocked } from '../support/loading/unmocked';
import { escapeRegExp } from '../support/text/regex';

/** Any URL but a file's. What looks like a path in one is not on this machine. */
const WEB_ADDRESS = String.raw`\b(?!file:)[a-z][\w+.-]{0,30}://[^\s"'<>]*`;
const STARTS_A_PATH = String.raw`(?<=^|[\s"'\x60([{<=,;:|‘“])`;

/** Returns a function that makes the project's paths in a text relative to its root, and changes nothing else. */
export function withRelativePaths(root: string): (text: string) => string {
  // Nothing tells a path in such a project from any other.
  if (unmocked(() => parse(root).root) === root) return (text) => text;
  const url = unmocked(() => pathToFileURL(root).href);
  // Jest doubles the backslashes of a Windows path in a printed string.
  const forms = [`${url}/`, root + sep, JSON.stringify(root + sep).slice(1, -1), `${root.replaceAll(sep, '/')}/`];
  const pattern = new RegExp(`(${WEB_ADDRESS})|${STARTS_A_PATH}(?:${forms.map(escapeRegExp).join('|')})`, 'g');
  return (text) => text.replace(pattern, '$1');
}
