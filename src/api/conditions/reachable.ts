import dns from 'node:dns';
import { connect } from 'node:net';
import type { Environment } from '../../settings/types';
import { andThen, type Awaitable } from '../../support/async/awaitable';
import { withTimeout } from '../../support/async/deadline';
import { kindOf, misuse } from '../../support/errors/misuse';
import { clearTimeout, setTimeout, unmocked } from '../../support/loading/unmocked';
import { variableHolding } from '../../support/system/variables';
import type { Annotation, Context } from '../annotations/types';
import { activeRunner } from '../test-file/runner';
import { fileOf } from '../test-file/test-file';
import { type Address, type Endpoint, readAddress, withoutCredentials } from './address';
import { condition, type ConditionOptions, type Finding, shareProbe } from './condition';

type Given = string | URL | undefined;
type Target = Given | ((context: Context) => Awaitable<Given>);

interface Service extends Address {
  /** How reasons name it. */
  readonly label: string;
  /** The variable that holds the address. */
  readonly variable: string | undefined;
}

const PROBE_MS = 2000;
const NO_ADDRESS: Finding = { holds: false, reason: 'there is no address to try. Set the variable that holds it' };

function nameOf({ endpoints, serviceRecord }: Address): string {
  return serviceRecord ?? endpoints.map(({ host, port }) => `${host}:${port}`).join(',');
}

/** A URL can hold a password and a variable's value is never printed, so neither is quoted as given. */
function readService(given: unknown, env: Environment): Service | string {
  const text = typeof given === 'string' ? given : (given as Partial<URL> | null | undefined)?.href;
  const wanted = "expected 'host:port' or a URL with a port from 1 to 65535";
  if (typeof text !== 'string') return `${wanted}, but got ${kindOf(given)}.`;
  const variable = variableHolding(text, env);
  const address = readAddress(text);
  if (!address) return `${wanted}, but got ${variable ? `the value of ${variable}` : `"${withoutCredentials(text)}"`}.`;
  return { ...address, variable, label: variable ? `the address in ${variable}` : nameOf(address) };
}

function whyOf(error: NodeJS.ErrnoException): string {
  return error.code ?? 'failed';
}

/** Resolves to why no connection was accepted, or to `undefined` as soon as one is. */
function connectToAny(endpoints: readonly Endpoint[], ms: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    const sockets = endpoints.map(({ host, port }) =>
      unmocked(() => connect({ host: host.replace(/^\[|\]$/g, ''), port })),
    );
    const failures: string[] = [];
    const finish = (failure?: string): void => {
      clearTimeout(timer);
      for (const socket of sockets) socket.destroy();
      resolve(failure);
    };
    const timer = setTimeout(finish, ms, `no answer in ${ms} ms`);
    const fail = (error: NodeJS.ErrnoException): void => {
      if (failures.push(whyOf(error)) === sockets.length) finish([...new Set(failures)].join(', '));
    };
    for (const socket of sockets) socket.on('connect', finish).on('error', fail);
  });
}

async function connectToListed(serviceRecord: string, ms: number): Promise<string | undefined> {
  const resolver = new dns.promises.Resolver();
  resolver.setServers(dns.getServers());
  const half = Math.ceil(ms / 2);
  const late = (): Error => Object.assign(new Error(), { code: `no answer from DNS in ${half} ms` });
  try {
    const records = await withTimeout(resolver.resolveSrv(serviceRecord), half, late);
    return await connectToAny(
      records.map(({ name, port }) => ({ host: name, port })),
      half,
    );
  } catch (error) {
    resolver.cancel();
    return whyOf(error as NodeJS.ErrnoException);
  }
}

function probe(given: unknown, context: Context): Awaitable<Finding> {
  if (given === undefined || given === '') return NO_ADDRESS;
  const service = readService(given, context.env);
  if (typeof service === 'string') throw new Error(service);
  const { endpoints, serviceRecord, label } = service;
  // A silent port is an answer, so the probe must end before the condition's own time is up.
  const ms = Math.min(PROBE_MS, Math.ceil(fileOf(context).settings.conditionTimeout / 2));
  return andThen(
    shareProbe(context, `tcp ${nameOf(service)}`, () =>
      serviceRecord ? connectToListed(serviceRecord, ms) : connectToAny(endpoints, ms),
    ),
    (failure) =>
      failure === undefined
        ? { holds: true, reason: `${label} is reachable` }
        : { holds: false, reason: `${label} is not reachable: ${failure}` },
  );
}

function reachable(caller: string, target: Target, options: ConditionOptions | undefined): Annotation {
  if (typeof target === 'function')
    return condition(caller, (context) => andThen(target(context), (address) => probe(address, context)), options);
  if (target === undefined || target === '') return condition(caller, () => NO_ADDRESS, options);
  const service = readService(target, activeRunner()?.file.env() ?? process.env);
  if (typeof service === 'string') throw misuse(`${caller}: ${service}`);
  const subjects = service.variable ? [service.variable] : nameOf(service).split(',');
  return condition(caller, (context) => probe(target, context), options, subjects);
}

/**
 * Runs only where a TCP port accepts a connection. Of several hosts, any one will do. Each worker asks once in a run.
 * With no address, as from a variable that is not set, it skips.
 * @example
 * enabledIfReachable('localhost:5432')
 */
export function enabledIfReachable(target: Target, options?: ConditionOptions): Annotation {
  return reachable('enabledIfReachable', target, options);
}

/** Skips where a TCP port accepts a connection. */
export function disabledIfReachable(target: Target, options?: ConditionOptions): Annotation {
  return reachable('disabledIfReachable', target, options);
}
