const { compareWithPlainJest } = require('./differential');

compareWithPlainJest([['with coverage', ['--coverage', '--collectCoverageFrom=sum.js']]]);
