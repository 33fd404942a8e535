import { DefinitionError, schemaOf, type ModelInfo } from 'entt-models';
import { notesIn } from '../../origins';
import type { Class, Loose } from '../../shared';
import {
  appliesTo,
  exposures,
  takesAllKeys,
  theirEntryFor,
  type TransformerOptions,
  type Way,
} from '../peers/transformer';
import { modelsInside } from './contexts';

// What `excludeExtraneousValues` and `excludeAll`, as options of a call, mean to a model that was declared by hand.

/** Each field counts as exposed, unless the class chooses some. */
export function isOpen(model: Class, name: string, way: Way, options: TransformerOptions): boolean {
  if (takesAllKeys(model, options) || isNarrowed(model, way)) return true;
  const exposureOf = (field: string): Loose => {
    const entry = theirEntryFor(exposures, model, field);
    return entry ? (entry.options ?? {}) : notesIn(model, field).exposure;
  };
  const own = exposureOf(name);
  if (own && appliesTo(way, { target: model, propertyName: name, options: own })) return true;
  return !schemaOf(model).fields.some((field) => exposureOf(field.name));
}

/** Its own options have closed each field that is not exposed. */
function isNarrowed(model: Class, way: Way): boolean {
  const { excludeAll, excludeExtraneousValues } =
    (Object.hasOwn(model, '~options') && (model as Loose)['~options']) || {};
  return !!excludeAll || (way === 'toClassOnly' && !!excludeExtraneousValues);
}

/** A model loads and writes the models inside it by itself, so those have to be as narrow as the call asks. */
export function assertNarrowInside(model: Class, way: Way, options: TransformerOptions): void {
  if (takesAllKeys(Object, options)) return;
  const crosses = way === 'toClassOnly' ? 'deserialize' : 'serialize';
  const isWider = (inner: ModelInfo): boolean =>
    (inner as Loose).unknownKeys === 'keep' ||
    inner.fields.some(
      (field) =>
        field.options[crosses] !== false &&
        !(field.computed && way === 'toClassOnly') &&
        !isOpen((inner as Loose).model, field.name, way, options),
    );
  const wider = [...modelsInside(model)].find(isWider);
  if (!wider) return;
  const option = way === 'toClassOnly' ? 'excludeExtraneousValues' : 'excludeAll';
  throw new DefinitionError(
    `The options of class-transformer do not reach ${wider.name} inside the model ${model.name}, so it would keep ` +
      `what is not exposed. Give it @ModelOptions({ ${option}: true })`,
  );
}
