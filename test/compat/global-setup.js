const { pack } = require('../support/install');

module.exports = () => void pack();
