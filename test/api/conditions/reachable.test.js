const { createSocket } = require('node:dgram');
const dns = require('node:dns');
const { once } = require('node:events');
const { createServer } = require('node:net');
const { disabledIfReachable, enabledIfReachable } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

test('an address with no port is refused', () => {
  expect(() => enabledIfReachable('localhost')).toThrow(`expected 'host:port' or a URL`);
});

describe('a port whose server listens', () => {
  let server, address;
  beforeAll(async () => {
    server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    address = `127.0.0.1:${server.address().port}`;
  });
  afterAll(() => server.close());

  test.each([
    ['text', () => address],
    ['a URL', () => new URL(`http://${address}/x`)],
    ['an async function', () => async () => address],
  ])('is reachable when it is given as %s', async (_, targetOf) => {
    expect((await evaluate(enabledIfReachable(targetOf()))).enabled).toBe(true);
  });

  test('is named in the reason of disabledIfReachable', async () => {
    expect((await evaluate(disabledIfReachable(address))).reason).toBe(`${address} is reachable`);
  });
});

describe('a port that was reachable until its server closed', () => {
  let address;
  beforeAll(async () => {
    const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    address = `127.0.0.1:${server.address().port}`;
    await evaluate(enabledIfReachable(address));
    await once(server.close(), 'close');
  });

  test('is not reachable, and the reason has no password', async () => {
    expect((await evaluate(enabledIfReachable(`postgres://me:hunter2@${address}/db`))).reason).toBe(
      `${address} is not reachable: ECONNREFUSED`,
    );
  });

  test('is named by its variable when it comes from one', async () => {
    expect(
      (
        await evaluate(
          enabledIfReachable(({ env }) => env.DB),
          { env: { DB: address } },
        )
      ).reason,
    ).toBe('the address in DB is not reachable: ECONNREFUSED');
  });
});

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
