import { expect } from '@jest/globals';
import { tag, valueSource } from 'jest-jupiter';
import { Annotate, Test } from 'jest-jupiter/decorators';
import type { Store } from './stores';

/** What every store must do. It has no `@Suite`, so its tests run only in the classes that extend it. */
@Annotate(tag('contract'))
export abstract class StoreContract {
  abstract readonly store: Store;

  @Test('starts empty')
  startsEmpty(): void {
    expect(this.store.read('a')).toBeUndefined();
  }

  @Test('keeps the last value written under', [valueSource('a', 'a/b')])
  keepsLastValue(key: string): void {
    this.store.write(key, 'one');
    this.store.write(key, 'two');
    expect(this.store.read(key)).toBe('two');
  }
}
