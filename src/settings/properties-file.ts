import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { lazy } from '../loading/lazy';
import { readText } from '../text/decode';
import { LINE_END } from '../text/lines';
import type { Layer } from './types';

const dotProperties = lazy((): typeof import('dot-properties') => require('dot-properties'));

export function propertiesFileLayer(folder: string): Layer {
  const path = join(folder, 'jupiter.properties');
  const lines = existsSync(path) ? dotProperties().parseLines(readText(path, path).split(LINE_END).join('\n')) : [];
  // Java keeps the spaces after a value, where nobody can see them.
  const pairs = lines.filter((line) => Array.isArray(line)).map(([name, value]) => [name, value?.trimEnd()]);
  return { origin: () => path, values: { properties: Object.fromEntries(pairs) as Record<string, string> } };
}
