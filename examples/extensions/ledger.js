const { AsyncLocalStorage } = require('node:async_hooks');

const committed = [];
const transaction = new AsyncLocalStorage();

/** Runs `work` against a copy of the ledger, which is then thrown away. */
function rolledBack(work) {
  return transaction.run([...committed], work);
}

function entries() {
  return transaction.getStore() ?? committed;
}

async function post(cents) {
  entries().push(cents);
}

function balance() {
  return entries().reduce((sum, cents) => sum + cents, 0);
}

module.exports = { balance, post, rolledBack };
