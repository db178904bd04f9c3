export * from '../decorators.js';
