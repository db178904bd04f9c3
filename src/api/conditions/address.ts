export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** The servers of one service, any of which will do. */
export interface Address {
  readonly endpoints: readonly Endpoint[];
  /** For `mongodb+srv://`, the DNS name that lists the real servers. */
  readonly serviceRecord?: string;
}

const USUAL_PORTS = new Map(
  Object.entries({
    http: 80,
    https: 443,
    ws: 80,
    wss: 443,
    ftp: 21,
    ssh: 22,
    sftp: 22,
    smtp: 25,
    smtps: 465,
    ldap: 389,
    ldaps: 636,
    postgres: 5432,
    postgresql: 5432,
    mysql: 3306,
    mariadb: 3306,
    sqlserver: 1433,
    mssql: 1433,
    oracle: 1521,
    redis: 6379,
    rediss: 6379,
    mongodb: 27017,
    amqp: 5672,
    amqps: 5671,
    mqtt: 1883,
    mqtts: 8883,
    nats: 4222,
    kafka: 9092,
    bolt: 7687,
    neo4j: 7687,
  }),
);

/** `jdbc:` comes before the scheme, and a driver after it, as in `postgresql+asyncpg` or `mysql:replication`. */
const SCHEME = /^(?:jdbc:|r2dbc:)?([a-z][\w.-]*)([+:][a-z][\w+:.-]*?)?:\/\//i;
/** Oracle's own form: `jdbc:oracle:thin:user/password@host:1521:name`, or `@//host:1521/name`. */
const ORACLE = /^jdbc:oracle:.*@(?:\/\/)?([\w.-]+(?::\d+)?)/i;

/** Not `new URL`: it refuses several hosts, and a password with a "/" or "#" in it. */
function hostsIn(rest: string, scheme: string): string {
  // The path of a web address may hold an "@"; in any other, that is the end of the password.
  const isWeb = /^(?:https?|wss?)$/.test(scheme);
  const [start = ''] = rest.split(isWeb ? /[/?#]/ : /[?;][\w.]+=/);
  return start.slice(start.lastIndexOf('@') + 1).split(/[/?#;]/)[0] as string;
}

function readEndpoint(text: string, usualPort: number | undefined): Endpoint | undefined {
  // SQL Server names an instance after a backslash.
  const full = `tcp://${text.trim().replace(/\\\w+/, '')}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  const port = Number(url?.port || usualPort);
  // A web address also gives a name in another script its DNS form.
  const web = `http://${url?.hostname}`;
  const host = url?.hostname && URL.canParse(web) ? new URL(web).hostname : undefined;
  return host && port > 0 ? { host, port } : undefined;
}

/** Reads `host:port`, a list of those, or a URL. Gives nothing unless every server has a host and a port. */
export function readAddress(given: string): Address | undefined {
  const text = given.trim().replace(ORACLE, 'oracle://$1/');
  const [prefix = '', name = '', driver] = SCHEME.exec(text) ?? [];
  const scheme = name.toLowerCase();
  const hosts = hostsIn(text.slice(prefix.length), scheme).split(',');
  const endpoints = hosts.flatMap((each) => readEndpoint(each, USUAL_PORTS.get(scheme)) ?? []);
  if (endpoints.length < hosts.length) return undefined;
  return driver === '+srv' ? { endpoints, serviceRecord: `_${scheme}._tcp.${endpoints[0]?.host}` } : { endpoints };
}

/** An address without whatever could be a password. */
export function withoutCredentials(text: string): string {
  return text.replace(/^([\w+:.-]+:\/\/)?.*@/s, '$1').replace(/[?;].*|\s\w+=.*/s, '');
}
