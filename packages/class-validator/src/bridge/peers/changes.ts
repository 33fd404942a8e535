import type { Loose } from '../../shared';
import { exclusions, exposures, transforms, types } from './transformer';
import { storage } from './validator';

/** Grows whenever a class is decorated, which may happen after it was first used. */
export const changes = { count: 0 };

for (const method of ['addValidationMetadata', 'addConstraintMetadata']) {
  const add = (storage as Loose)[method];
  (storage as Loose)[method] = (record: unknown): void => {
    changes.count++;
    add.call(storage, record);
  };
}

// Only code that is about to add an entry asks this.
for (const table of [types, exposures, exclusions, transforms]) {
  const { has } = table;
  table.has = (type) => (changes.count++, has.call(table, type));
}
