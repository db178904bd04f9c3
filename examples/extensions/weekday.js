const { defineAnnotation, extendWith } = require('jest-jupiter');

const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

const enabledOnDays = defineAnnotation({
  name: 'enabledOnDays',
  defaults: { days: DAYS.slice(1, 6) },
  uses: [
    extendWith({
      name: 'enabledOnDays',
      condition(context) {
        const { days } = context.findAnnotation(enabledOnDays);
        const today = DAYS[context.now().getUTCDay()];
        return { enabled: days.includes(today), reason: `runs on ${days.join(', ')}; today is ${today}` };
      },
    }),
  ],
});

module.exports = { enabledOnDays };
