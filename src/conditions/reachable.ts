import { connect } from 'node:net';
import type { Annotation, Context } from '../annotations/types';
import { andThen, type Awaitable } from '../async/awaitable';
import { kindOf, misuse } from '../errors/misuse';
import { activeEngine } from '../file/engine';
import { fileOf } from '../file/test-file';
import type { Environment } from '../settings/types';
import { type Check, condition, type ConditionOptions, type Finding } from './condition';
import { shareProbe } from './probe';

type Address = string | URL;
type Target = Address | ((context: Context) => Awaitable<Address>);

interface Endpoint {
  readonly host: string;
  readonly port: number;
  /** How reasons name it. */
  readonly label: string;
}

const PROBE_MS = 2000;
const USUAL_PORTS = new Map(
  Object.entries({
    http: 80,
    https: 443,
    ws: 80,
    wss: 443,
    ftp: 21,
    ssh: 22,
    postgres: 5432,
    postgresql: 5432,
    mysql: 3306,
    redis: 6379,
    mongodb: 27017,
    amqp: 5672,
  }),
);

/** A URL can hold a password and a variable's value is never printed, so neither is quoted as given. */
function readEndpoint(address: unknown, env: Environment): Endpoint | string {
  const text = typeof address === 'string' ? address : (address as Partial<URL> | null | undefined)?.href;
  const wanted = "expected 'host:port' or a URL with a port from 1 to 65535";
  if (typeof text !== 'string') return `${wanted}, but got ${kindOf(address)}.`;
  const variable = text === '' ? undefined : Object.keys(env).find((name) => env[name] === text);
  const full = text.includes('://') ? text.trim() : `tcp://${text.trim()}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  const port = Number(url?.port || USUAL_PORTS.get(url?.protocol.slice(0, -1) ?? ''));
  if (!url?.hostname || !(port > 0)) {
    return `${wanted}, but got ${variable ? `the value of ${variable}` : `"${text.replace(/[^/]*@|\?.*/g, '')}"`}.`;
  }
  const label = variable ? `the address in ${variable}` : `${url.hostname}:${port}`;
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port, label };
}

/** Resolves to why the connection failed, or to `undefined` when it was accepted. */
function knock({ host, port }: Endpoint, ms: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    const socket = connect({ host, port });
    const finish = (failure?: string): void => {
      clearTimeout(timer);
      socket.destroy();
      resolve(failure);
    };
    const timer = setTimeout(finish, ms, `no answer in ${ms} ms`);
    socket.on('connect', finish).on('error', (error: NodeJS.ErrnoException) => finish(error.code ?? 'failed'));
  });
}

function probe(address: unknown, context: Context): Awaitable<Finding> {
  const endpoint = readEndpoint(address, context.env);
  if (typeof endpoint === 'string') throw new Error(endpoint);
  // A silent port is an answer, so the probe must end before the condition's own time is up.
  const ms = Math.min(PROBE_MS, Math.ceil(fileOf(context).settings.conditionTimeout / 2));
  return andThen(
    shareProbe(context, `tcp ${endpoint.host} ${endpoint.port}`, () => knock(endpoint, ms)),
    (failure) =>
      failure === undefined
        ? { holds: true, reason: `${endpoint.label} is reachable` }
        : { holds: false, reason: `${endpoint.label} is not reachable: ${failure}` },
  );
}

function reachable(caller: string, target: Target): Check {
  if (typeof target === 'function') return (context) => andThen(target(context), (address) => probe(address, context));
  const endpoint = readEndpoint(target, activeEngine()?.file.env() ?? process.env);
  if (typeof endpoint === 'string') throw misuse(`${caller}: ${endpoint}`);
  return (context) => probe(target, context);
}

/**
 * Runs only where a TCP port accepts a connection. Each worker asks once in a run.
 * @example
 * enabledIfReachable('localhost:5432')
 */
export function enabledIfReachable(target: Target, options?: ConditionOptions): Annotation {
  return condition('enabledIfReachable', reachable('enabledIfReachable', target), options);
}

/** Skips where a TCP port accepts a connection. */
export function disabledIfReachable(target: Target, options?: ConditionOptions): Annotation {
  return condition('disabledIfReachable', reachable('disabledIfReachable', target), options);
}
