const { enabledOnNode } = require('../../../build');
const { testTwins } = require('../../helpers/condition-twins');

testTwins([
  ['OnNode', [20], true, 'disabled on Node 20; this is Node 20.11.1'],
  ['OnNode', [[18, 22]], false, 'needs Node 18 or 22; this is Node 20.11.1'],
  ['OnNode', ['>=20.11 <23'], true, 'disabled on Node >=20.11 <23; this is Node 20.11.1'],
  ['OnNode', [{ min: 18, max: 20 }], true, 'disabled on Node >=18 <=20; this is Node 20.11.1'],
  ['OnNode', [{ min: 21 }, { reason: 'why' }], false, 'why (needs Node >=21; this is Node 20.11.1)'],
]);

test('text that is not a range is refused', () => {
  expect(() => enabledOnNode('twenty')).toThrow('expected a range such as ">=20.11 <23", but got "twenty"');
});

test('a minor version that is given as a number is refused', () => {
  expect(() => enabledOnNode(20.11)).toThrow('give a minor as a range');
});

test('a max below the min is refused', () => {
  expect(() => enabledOnNode({ min: 22, max: 20 })).toThrow('max to be a whole number of 22 or more, but got 20');
});
