/*
 * Circus awaits each handler in turn, so one more handler would put one more microtask between any two steps of any
 * test. Work that a test forgot to await could then end earlier than it does without us. So where the environment has
 * no handler of its own, ours shares the turn of circus's last handler before it.
 */
import { runningJest } from '../running-jest';
import type { Runtime } from '../runtime';
import type { EventHandler } from './shapes';

/** Circus's handler does all its work before it returns, so ours need not wait for its promise. */
function inOneTurn(first: EventHandler, second: EventHandler): EventHandler {
  return (event, state) => {
    const earlier = first(event, state);
    const later = second(event, state);
    return later ? Promise.all([earlier, later]).then(() => undefined) : earlier;
  };
}

/** Jest 30 keeps its list of handlers in the sandbox. */
export function handlersIn(sandbox: Record<symbol, unknown>): EventHandler[] | undefined {
  return sandbox[Symbol.for('EVENT_HANDLERS')] as EventHandler[] | undefined;
}

/** For Jest 30. Call it during the `setup` event, when the environment's handler is the last in the list. */
export function mergeLastHandlers(sandbox: Record<symbol, unknown>): void {
  const handlers = handlersIn(sandbox);
  if (!handlers) return;
  const [first, second] = handlers.splice(-2) as [EventHandler, EventHandler];
  handlers.push(inOneTurn(first, second));
}

/** For Jest 29, whose list is private. Call it before circus starts: it merges the first two handlers that are added. */
export function mergeFirstAddedHandlers(runtime: Runtime): void {
  const statePath = runningJest().fromCircus.resolve('./build/state.js');
  const state = runtime.requireInternalModule(statePath) as { addEventHandler(handler: EventHandler): void };
  const { addEventHandler } = state;
  state.addEventHandler = (first): void => {
    state.addEventHandler = (second): void => {
      state.addEventHandler = addEventHandler;
      addEventHandler(inOneTurn(first, second));
    };
  };
}
