module.exports = () => {
  globalThis.stockService?.close().closeAllConnections();
};
