import { createHash } from 'node:crypto';

/** The first hexadecimal digits of a text's SHA-256. */
export function shortDigest(text: string, length: number = 12): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}
