const SETTINGS = `CREATE TABLE settings (vat integer NOT NULL); INSERT INTO settings VALUES (19)`;
const ORDERS = `CREATE TABLE orders (id serial PRIMARY KEY, cents integer NOT NULL CHECK (cents > 0))`;

const addVat = (cents, percent) => Math.round(cents * (1 + percent / 100));

async function gross(settings, cents) {
  const { rows } = await settings.query('SELECT vat FROM settings');
  return addVat(cents, rows[0].vat);
}

const setVat = (settings, percent) => settings.query('UPDATE settings SET vat = $1', [percent]);

const saveOrder = (db, cents) => db.query('INSERT INTO orders (cents) VALUES ($1)', [cents]);

async function listOrders(db) {
  const { rows } = await db.query('SELECT cents FROM orders ORDER BY id');
  return rows.map(({ cents }) => cents);
}

module.exports = { addVat, gross, listOrders, ORDERS, saveOrder, setVat, SETTINGS };
