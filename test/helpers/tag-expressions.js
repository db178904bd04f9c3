const fc = require('fast-check');

const NAMES = ['a', 'b', 'ab', 'c'];
const SEEDED = { seed: 2026, numRuns: 400 };

/** Random expressions, each with its own plain evaluator. `level` is how tightly it binds. */
const { expression } = fc.letrec((tie) => {
  const inside = ({ text, level }, least) => (level < least ? `(${text})` : text);
  const binary = (signs, level, join) =>
    fc.tuple(tie('expression'), fc.constantFrom(...signs), tie('expression')).map(([left, sign, right]) => ({
      text: inside(left, level) + sign + inside(right, level),
      level,
      holds: (tags) => join(left.holds(tags), right.holds(tags)),
    }));
  const atoms = [
    ...NAMES.map((name) => [name, (tags) => tags.includes(name)]),
    ['a*', (tags) => tags.some((name) => name[0] === 'a')],
    ['*b', (tags) => tags.some((name) => name.at(-1) === 'b')],
    ['any()', (tags) => tags.length > 0],
    ['none()', (tags) => tags.length === 0],
  ];
  return {
    expression: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(...atoms.map(([text, holds]) => ({ text, holds, level: 3 }))),
      tie('expression').map((inner) => ({
        text: `!${inside(inner, 3)}`,
        level: 3,
        holds: (tags) => !inner.holds(tags),
      })),
      binary(['&', ' & ', ' && '], 2, (a, b) => a && b),
      binary(['|', ' | ', '||'], 1, (a, b) => a || b),
    ),
  };
});

module.exports = { expression, NAMES, SEEDED };
