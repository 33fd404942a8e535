import { DefinitionError } from 'entt-models';
import type { Recorded } from '../../records';
import { hide, type Class } from '../../shared';
import { types, type Entry } from '../peers/transformer';
import { storage } from '../peers/validator';
import { isWritten } from './fields';

// class-validator-jsonschema describes a class by its decorators, and would leave out all that a model declares.

function refuse({ name }: Class): never {
  throw new DefinitionError(
    `${name} has fields that class-validator's decorators do not describe. Use toJsonSchema, or give the model @Bridged()`,
  );
}

/** For `targetConstructorToSchema`, which maps the records of one class. */
export function refuseDescribing(records: Recorded[], type: Class): Recorded[] {
  hide(records, 'map', () => refuse(type));
  return records;
}

/** For `validationMetadatasToSchemas`, which iterates over the storage. class-validator itself asks for its entries. */
export function refuseListing(): void {
  const all = storage.validationMetadatas;
  Object.defineProperty(all, Symbol.iterator, {
    configurable: true,
    value() {
      for (const [type, records] of all.entries()) {
        const held = [...(types.get(type)?.values() ?? [])].map(heldBy);
        const model = [type, ...records.map((record) => record['~source']), ...held].find(isWritten);
        if (model) refuse(model);
      }
      return all.entries();
    },
  });
}

function heldBy({ typeFunction, reflectedType }: Entry): unknown {
  return typeFunction && !typeFunction.length ? typeFunction() : reflectedType;
}
