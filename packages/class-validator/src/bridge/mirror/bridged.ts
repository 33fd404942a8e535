import { Exclude } from 'class-transformer';
import { DefinitionError, forAdapters, Serializable } from 'entt-models';
import { ModelOptions, type ClassOptions } from '../../options';
import { isMirrored, markMirrored, notesOf } from '../../origins';
import type { Recorded } from '../../records';
import { hide, type Class, type FieldRecord, type Loose } from '../../shared';
import { exclusions, exposures, transforms, types } from '../peers/transformer';
import { storage } from '../peers/validator';
import { checksOf } from './checks';
import { keepPluginKeywords } from './swagger-plugin';
import { transformsOf } from './transforms';

/**
 * Keeps a converted class with class-validator and class-transformer, which get what it declares as decorators of
 * their own. Pipes, serializers, mapped types and Swagger then treat it as before, and `EnTTModule` leaves it to them.
 * The options are those of `@ModelOptions`, and apply where the class is used as a model.
 */
export function Bridged(options: ClassOptions = {}): (model: object) => void {
  return (target) => {
    const model = target as Class;
    const declaration = forAdapters.declarationOf(model);
    if (isMirrored(declaration) || declaration.entityCode || Object.hasOwn(model, 'props'))
      refuse(model.name, 'a second @Bridged(), @Entity() or static props');
    markMirrored(declaration);
    const others = new Set(entriesOf(model));
    for (const [name, record] of declaration.fields) {
      const stray = inexpressible(record);
      if (stray) refuse(`${model.name}.${name}`, `the option ${stray}`);
      const decorators = [...transformsOf(record), ...checksOf(record, options.groups)];
      for (const decorator of decorators.reverse()) decorator(model.prototype, name);
    }
    if (options.excludeAll) Exclude()(model);
    for (const entry of entriesOf(model)) if (!others.has(entry)) entry['~model'] = 'converted';
    keepOrder(model, [...declaration.fields.keys()]);
    keepPluginKeywords(model);
    if (Object.getOwnPropertyDescriptor(model.prototype, 'toJSON')?.value === HIDING)
      delete model.prototype.toJSON;
    ModelOptions(options)(model);
    hide(model, '~bridged', true);
  };
}

export function refuse(place: string, what: string): never {
  throw new DefinitionError(
    `${place}: class-validator and class-transformer have nothing for ${what}. Replace @Bridged() with @ModelOptions()`,
  );
}

/** Errors come in the order of the records, and those of a decorator that stayed on a field were made first. */
function keepOrder(model: Class, names: readonly string[]): void {
  const placeOf = ({ propertyName }: Recorded): number => names.indexOf(propertyName);
  storage.validationMetadatas.get(model)?.sort((one, other) => placeOf(one) - placeOf(other));
}

function entriesOf(model: Class): { '~model'?: string }[] {
  const tables = [types, exposures, exclusions, transforms].map((table) => [
    ...(table.get(model)?.values() ?? []),
  ]);
  return [...(storage.validationMetadatas.get(model) ?? []), ...tables.flat(2)];
}

const EXPRESSIBLE =
  /^(type|reflected|rules|optional|nullable|inherit|alias|(de)?serialize|id|tag|meta|label|description|example|deprecated|jsonSchema)$/;

function inexpressible(record: FieldRecord): string | undefined {
  const { serialize, deserialize, type, reflected } = record;
  const { steps, exposure } = notesOf(record);
  const isFromSteps = (key: string): boolean =>
    !!steps && (/Map$/.test(key) || (key === 'default' && !!exposure));
  // `@Expose` has one list of groups for both ways.
  const open = [serialize, deserialize].filter((way) => way !== false);
  if (
    open.some((way) => typeof way === 'function') ||
    (open.some(Array.isArray) && new Set(open.map(String)).size > 1)
  )
    return 'serialize or deserialize in this form';
  if (reflected && !type) return 'of @Property with no type';
  return Object.keys(record).find(
    (key) => (record as Loose)[key] !== undefined && !EXPRESSIBLE.test(key) && !isFromSteps(key),
  );
}

/**
 * The `toJSON` that a hidden field gives to its class. `@Exclude()` did nothing to `JSON.stringify`, and this one would
 * leave out every member that is no field, in subclasses too, and take the place of an ORM's.
 */
const HIDING = ((): unknown => {
  class Probe {}
  Serializable({ serialize: false })(Probe.prototype, 'field');
  return (Probe.prototype as Loose).toJSON;
})();
