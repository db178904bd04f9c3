const { defineAnnotation, enabledIfReachable, tag } = require('jest-jupiter');

/** The URL of the service that the nearest needsService names. */
function serviceUrl(context) {
  const { name, scheme } = context.findAnnotation(needsService);
  return `${scheme}://${context.property(`${name}.host`)}:${context.property(`${name}.port`)}`;
}

const needsService = defineAnnotation({
  name: 'needsService',
  defaults: { name: 'stock', scheme: 'http' },
  uses: ({ name }) => [tag('service'), enabledIfReachable(serviceUrl, { reason: `needs the ${name} service` })],
});

module.exports = { needsService, serviceUrl };
