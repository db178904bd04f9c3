const { pack } = require('../helpers/install');

module.exports = () => void pack();
