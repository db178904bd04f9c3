import { annotate, override, withFixtures } from 'jest-jupiter';
import { pool as appPool } from '../../src/pool';
import { pool, transaction } from '../support/connections';

annotate(
  override(pool, ({ onClose }) => {
    onClose(() => appPool.end());
    return appPool;
  }),
  withFixtures(transaction),
);
