import { expect } from '@jest/globals';
import { inject, tempDir } from 'jest-jupiter';
import { Suite, Test } from 'jest-jupiter/decorators';
import { StoreContract } from './store-contract';
import { folderStore, memoryStore, type Store } from './stores';

@Suite('a store in memory')
export class MemoryStoreTest extends StoreContract {
  readonly store = memoryStore();
}

@Suite('a store in a folder', [inject(tempDir)])
export class FolderStoreTest extends StoreContract {
  readonly store: Store;

  constructor(private readonly folder: string) {
    super();
    this.store = folderStore(folder);
  }

  @Test('can be opened again')
  reopens(): void {
    this.store.write('a', 'kept');
    expect(folderStore(this.folder).read('a')).toBe('kept');
  }
}
