import { lazy } from './lazy';

export const prettyFormat = lazy((): typeof import('pretty-format') => require('pretty-format'));
