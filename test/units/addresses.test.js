const { createSocket } = require('node:dgram');
const dns = require('node:dns');
const { once } = require('node:events');
const { createServer } = require('node:net');
const { enabledIfReachable } = require('../../build');
const { readAddress } = require('../../build/api/conditions/address');
const { evaluate } = require('../../build/entries/testkit');

// These are only read. Nothing connects to them.
test.each([
  ['rediss://cache.example', 'cache.example:6379'],
  ['amqps://me:pw@queue.example/vhost', 'queue.example:5671'],
  ['jdbc:postgresql://db.example/shop?user=me@example.com', 'db.example:5432'],
  ['jdbc:mysql:replication://a.example,b.example:3307/shop', 'a.example:3306 b.example:3307'],
  ['jdbc:sqlserver://db.example\\one;user=me;password=a@b', 'db.example:1433'],
  ['jdbc:oracle:thin:me/pw@db.example:1522:shop', 'db.example:1522'],
  ['postgresql+asyncpg://me:12/3#,@x@db.example/shop', 'db.example:5432'],
  ['mongodb://me:pw@a.example,[::1]:27018/?replicaSet=rs0', 'a.example:27017 [::1]:27018'],
  ['a.example:9092, b.example:9093', 'a.example:9092 b.example:9093'],
  ['http://web.example:8080/@scope/name', 'web.example:8080'],
  ['https://bücher.example', 'xn--bcher-kva.example:443'],
  ['a.example:1,b.example', undefined],
  ['unknown://a.example', undefined],
])('%s names %s', (text, servers) => {
  expect(
    readAddress(text)
      ?.endpoints.map(({ host, port }) => `${host}:${port}`)
      .join(' '),
  ).toBe(servers);
});

test.each(['unknown://me:a/hunter2@db.example', 'jdbc:h2:mem:x;password=hunter2', 'host=db password=hunter2'])(
  'the error for %s has no password',
  (text) => {
    expect(() => enabledIfReachable(text)).toThrow(/^(?!.*hunter2).*expected 'host:port'/);
  },
);

describe('with one server up and one down', () => {
  let server, up, down;
  const reasonFor = async (target) => (await evaluate(enabledIfReachable(target))).reason;

  beforeAll(async () => {
    const servers = [0, 1].map(() => createServer((socket) => socket.destroy()).listen(0, '127.0.0.1'));
    await Promise.all(servers.map((each) => once(each, 'listening')));
    [up, down] = servers.map((each) => each.address().port);
    [server] = servers;
    await once(servers[1].close(), 'close');
  });
  afterAll(() => server.close());

  test('any host of a replica set will do', async () => {
    expect(await reasonFor(`mongodb://127.0.0.1:${down},127.0.0.1:${up}/shop`)).toBeUndefined();
    expect(await reasonFor(`jdbc:postgresql://127.0.0.1:${up}/shop`)).toBeUndefined();
  });

  test('the reason names every host when none answers', async () => {
    const hosts = `127.0.0.1:${down},127.0.0.1:${down}`;
    expect(await reasonFor(`mongodb://me:hunter2@${hosts}`)).toBe(`${hosts} is not reachable: ECONNREFUSED`);
  });

  test('mongodb+srv asks DNS for its hosts', async () => {
    let port;
    const names = createSocket('udp4').on('message', (query, from) => {
      const question = query.subarray(12, query.indexOf(0, 12) + 5);
      const header = Buffer.from([query[0], query[1], 0x81, 0x80, 0, 1, 0, 1, 0, 0, 0, 0]);
      const data = Buffer.from([0, 0, 0, 0, port >> 8, port & 255, 9, ...Buffer.from('localhost'), 0]);
      const answer = Buffer.from([0xc0, 12, 0, 33, 0, 1, 0, 0, 0, 0, 0, data.length]);
      names.send(Buffer.concat([header, question, answer, data]), from.port, from.address);
    });
    await once(names.bind(0, '127.0.0.1'), 'listening');
    const usual = dns.getServers();
    dns.setServers([`127.0.0.1:${names.address().port}`]);
    try {
      port = up;
      expect(await reasonFor('mongodb+srv://cluster.example/shop')).toBeUndefined();
      port = down;
      expect(await reasonFor('mongodb+srv://cluster.example/shop')).toBe(
        '_mongodb._tcp.cluster.example is not reachable: ECONNREFUSED',
      );
    } finally {
      dns.setServers(usual);
      names.close();
    }
  });
});
