// On the production build, gives each `DefinitionError` the sentence of its code, so that a test asserts the same words.
import { readFileSync } from 'node:fs';
import { DefinitionError } from 'entt-models';
import { PAGE, readList, spellOut } from '../../../../scripts/production/list';

const list = readList(readFileSync(new URL(`../../../../${PAGE}`, import.meta.url), 'utf8'));

// This is what `super` calls in its constructor.
Object.setPrototypeOf(
  DefinitionError,
  class extends Error {
    constructor(message: string, options?: ErrorOptions) {
      super(spellOut(message, list), options);
    }
  },
);
