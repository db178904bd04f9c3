/*
 * A site is the error that circus makes as a test is declared. Jest reads its top frame for code frames and locations,
 * and may write a message into it later, so its stack must not be turned into text before then.
 */
import { dropOwnFrames, framesOf, userFrames } from '../../../support/errors/stack';
import type { AnyFunction } from '../../../api/test-file/runner';

/** A `stack` that always starts with the error's current message. */
function liveStack(frames: () => readonly string[]): PropertyDescriptor {
  return {
    configurable: true,
    get(this: Error): string {
      return [`Error: ${this.message}`, ...frames()].join('\n');
    },
    set(this: Error, value: string): void {
      Object.defineProperty(this, 'stack', { value, writable: true, configurable: true });
    },
  };
}

/** The user's frames of a site. Reading a stack fixes its text, so the site gets a live one, without our frames. */
export function framesAt(site: Error): string[] {
  const frames = framesOf(dropOwnFrames(site));
  Object.defineProperty(
    site,
    'stack',
    liveStack(() => frames),
  );
  return userFrames(site);
}

/** Makes the user's line the top frame. `caller` is the function of ours that the user called, if it is still running. */
export function moveToUser(site: Error, caller: AnyFunction | undefined): void {
  if (caller) return Error.captureStackTrace(site, caller);
  framesAt(site);
}

/** Each case needs a site of its own for its messages, but they share one stack trace. */
export function sitesLike(site: Error): () => Error {
  const prototype = Object.create(Object.getPrototypeOf(site) as object, {
    stack: liveStack(() => framesOf(site)),
  }) as object;
  return () => Object.create(prototype) as Error;
}
