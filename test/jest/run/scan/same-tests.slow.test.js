require('../../../helpers/random-selections').compareSelections(2027, 40);
