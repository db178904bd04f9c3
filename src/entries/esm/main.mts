export * from '../main.js';
