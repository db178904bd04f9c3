const { enabledIfReachable } = require('../../../build');
const { readAddress } = require('../../../build/api/conditions/address');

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
