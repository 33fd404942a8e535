import { forAdapters, isModel, schemaOf, type FieldInfo } from 'entt-models';
import { fieldNamed, passageOf, rulesOf, sourcesOf, type Io } from './models';
import { answeredIn } from './peers/class-validator';
import { mappedSourcesOf } from './peers/mapped-types';
import { isObject, lineageOf, remember, type Class } from './shared';

// `entt-models/bridge` lets models mix with the classes of class-validator. It needs that package, so it is never
// imported here: this file reads the marks that it leaves, and those of `entt-models/class-validator`.

export const USE_BRIDGE = "import 'entt-models/bridge' before your classes";

export function hasBridge(): boolean {
  return !!forAdapters.foreign.typeOf;
}

/** A model, or an instance of one, that the module takes up without being told to. */
export function isOwnModel(value: unknown): boolean {
  return isModel(value) && !isBridged(isObject(value) ? Object.getPrototypeOf(value).constructor : value);
}

export function isOwnInstance(value: unknown): boolean {
  return isObject(value) && isOwnModel(value);
}

const bridged = new WeakMap<object, boolean>();

/**
 * Whether a class is a model that stays with the app's own pipe, serializer and Swagger: it has or inherits
 * `@Bridged()`, or is a mapped type of such classes. Anything written by hand in its lineage makes it the module's.
 */
export function isBridged(type: unknown): boolean {
  if (!hasBridge() || typeof type !== 'function' || !isModel(type)) return false;
  return remember(bridged, type, () => {
    if (!isConverted(type as Class)) return false;
    if ('~bridged' in type) return type['~bridged'] === true;
    const sources = mappedSourcesOf(type as Class).filter(isModel);
    return sources.length > 0 && sources.every(isBridged);
  });
}

/** Whether all that a model declares comes from class-validator's decorators, by the migrate command or the bridge. */
export function isConverted(model: Class): boolean {
  const declaring = lineageOf(model).filter((link) => forAdapters.declarationsOf(link).length);
  const isMarked = (link: Class): boolean =>
    Object.hasOwn(link, '~options') || forAdapters.declarationsOf(link).every((each) => '~mirrored' in each);
  return declaring.length > 0 && declaring.every(isMarked);
}

/** What `@Bridged` or `@ModelOptions` was given. */
export function classOptionsOf(model: Class): { readonly excludeAll?: boolean } | undefined {
  return (model as { '~options'?: object })['~options'];
}

/** The class of class-validator's that the bridge made a model of, or else the model. */
export function originalOf(model: Class): Class {
  return Object.hasOwn(model, '~original') ? (model as Class & { '~original': Class })['~original'] : model;
}

/** What the decorators of class-validator and class-transformer add to a field, if the bridge has read them. */
function halfOf(model: Class, name: string): { readonly rules?: readonly unknown[] | undefined } | undefined {
  const half = forAdapters.foreign.halfOf?.(model) as
    ReturnType<typeof forAdapters.declarationOf> | undefined;
  return half?.fields.get(name);
}

/** The bridge made this field of a property's decorators alone, so it does what they say. */
export function isForeign(model: Class, { name }: FieldInfo): boolean {
  return !!halfOf(model, name) && !forAdapters.recordsOf(model).has(name);
}

/** The property had no rule before it was converted. */
export function isRuleless({ options }: FieldInfo): boolean {
  return !!options.meta?.ruleless;
}

/** Whether the bridge has a model run the constraints on one of its properties. */
export function runsConstraints(model: Class, name: string): boolean {
  return !!halfOf(model, name) && !!fieldNamed(model, name);
}

/** A field that a derived model took from its source before the bridge was there to add to it. */
export function staleFieldOf(model: Class): string | undefined {
  const derived = lineageOf(model).find((link) => Object.hasOwn(link, '~sources'));
  if (!derived || !hasBridge()) return undefined;
  return schemaOf(derived).fields.find((field) => {
    const [source, rival] = sourcesOf(derived).filter((each) => fieldNamed(each, field.name));
    const whole = source && !rival && halfOf(source, field.name) && fieldNamed(source, field.name);
    if (!whole) return false;
    const differs = (io: Io): boolean => String(passageOf(field, io)) !== String(passageOf(whole, io));
    return rulesOf(field).length < rulesOf(whole).length || differs('input') || differs('output');
  })?.name;
}

/**
 * A model whose fields one of Nest's mapped types has dropped. `withModels` and `@Bridged()` keep them, and so does
 * the bridge, unless the caller says not to count on that.
 */
export function droppedModelOf(type: Class, { trustsBridge = true } = {}): Class | undefined {
  const drops = (mapped: Class): boolean => !isModel(mapped) && !(trustsBridge && answeredIn(mapped).length);
  const bases = [type, ...mappedSourcesOf(type)].map((each) => lineageOf(each).at(-1)!);
  return bases.filter(drops).flatMap(mappedSourcesOf).find(isOwnModel);
}
