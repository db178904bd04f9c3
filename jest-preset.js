module.exports = require('./preset/base');
