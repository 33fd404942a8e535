import type { EnTT } from '../entt';
import { subtypesOf } from '../schema/contexts';
import { discriminatorOf } from '../schema/discriminator';
import type { Field } from '../schema/field';
import { declarationOf } from '../schema/registry';
import type { Schema } from '../schema/resolve';
import { schemaFor } from '../schema/schema';
import { dig } from '../shared/objects';
import { createModelType, type ModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { Union } from '../types/type';
import { type Derivation, derivedModel } from './derived-model';

/** Derives a model from a source, and a subtype of that model from each subtype of the source. */
export function deriveFamily(source: Schema, derive: (member: Schema) => Derivation): typeof EnTT {
  const derivation = derive(source);
  const model = derivedModel(derivation);
  const subtypes = subtypesOf(source).map((each) =>
    each.model === source.model ? derivation : derive(each),
  );
  if (!subtypes.length) return model;

  const tag = discriminatorOf(source.subtypes!)?.field.name;
  const hasTag = tag !== undefined && subtypes.every(({ records }) => records.has(tag));
  const addsFields = subtypes.some(({ records }) => records.size > derivation.records.size);
  if (!hasTag && !addsFields) return model;

  const classes = subtypes.map((each) =>
    each === derivation ? model : derivedModel(each, { model, derivation }),
  );
  // Where the input need not say which subtype it is, it may be of none.
  const isOpen = derivation.shares.some(({ gap }) => gap.isPartial) || (tag !== undefined && !hasTag);
  const choices = isOpen ? [...classes.filter((each) => each !== model), model] : classes;
  const declaration = declarationOf(model);
  declaration.options = { ...declaration.options, subtypes: () => choices };
  if (isOpen) declaration.pickSubtype = picker(choices, hasTag ? tag : undefined);
  return model;
}

/** Goes by the tag if the input has one, and otherwise by who knows most of its fields. The base is the last choice. */
function picker(choices: readonly (typeof EnTT)[], tag: string | undefined): Union['pick'] {
  const types = choices.map((model) => createModelType(model, true));
  return (input: unknown) => {
    let best: ModelType | undefined;
    let most = -1;
    let isTagged = false;
    for (const type of types) {
      const { stored, byName } = schemaFor(type.model);
      const field = byName.get(tag!);
      const given = field && sent(field, input);
      if (field && given != null) {
        isTagged = true;
        const { values } = withoutNull(field.type);
        if (values?.some((value) => String(value) === String(given))) return type;
      }
      const known = stored.filter((each) => sent(each, input) !== undefined).length;
      if (known > most || (known === most && type === types.at(-1))) [best, most] = [type, known];
    }
    return isTagged ? undefined : best;
  };
}

/** The input may be wire data of either direction, or values by property name. */
function sent({ name, from, to }: Field, input: unknown): unknown {
  return [...from, to, [name]].map((path) => dig(input, path)).find((value) => value !== undefined);
}
