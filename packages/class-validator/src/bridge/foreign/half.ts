import { DefinitionError, forAdapters, isModel } from 'entt-models';
import type { ClassOptions } from '../../options';
import type { Recorded } from '../../records';
import { lineageOf, remember, type Class, type FieldRecord, type Loose } from '../../shared';
import { exclusions, exposures, theirEntriesIn, type Entry } from '../peers/transformer';
import { recordsByProperty } from '../peers/validator';
import { copiedTo, writerOf } from '../written/fields';
import { besideOwn } from './beside';
import { fieldOf, rulesIfShut } from './field';
import { INSIDE_A_MODEL, originalOf, type Half, type Reading } from './model-of';
import { propertyOf, type Property } from './property';

const halves = new WeakMap<Class, Half | null>();

/** What the decorators of the two packages, on a model or its ancestors, add to it. */
export function halfOf(model: Class): Half | undefined {
  return remember(halves, model, () => readHalf(model)) ?? undefined;
}

function readHalf(model: Class): Half | null {
  const options = optionsOf(model);
  const type = originalOf(model);
  const copies = copiedTo(type);
  const marks = [...copies, ...[...recordsByProperty(type).values()].flat(), ...theirEntriesIn(type)].filter(
    isForeign,
  );
  const names = new Set(marks.map(({ propertyName }) => propertyName!));
  // A model has only the fields that are declared, but a pipe takes any member.
  const instance: Loose = isModel(type) ? undefined : instanceOf(type);
  if (instance) for (const name of [...Object.keys(instance), ...settersOf(type)]) names.add(name);
  if (isClosed(type))
    for (const name of forAdapters.recordsOf(type).keys()) if (writerOf(type, name)) names.add(name);

  const fields = new Map<string, FieldRecord>();
  const properties: Property[] = [];
  for (const name of names) {
    const isByHand = !!writerOf(type, name) || copies.some(({ propertyName }) => propertyName === name);
    const initial: unknown = instance && Object.getOwnPropertyDescriptor(instance, name)?.value;
    const property = propertyOf(type, name, options, initial);
    const field = isByHand ? besideOwn(property) : fieldOf(property);
    if (field) fields.set(name, field);
    if (!isByHand) properties.push(property);
  }
  if (instance) assertReadable(type, properties, instance);
  const unset = properties.filter(({ isUnset }) => isUnset).map(({ name }) => name);
  const leftOut = properties.filter(({ name }) => !fields.has(name)).map(({ key }) => key);
  const rules = properties.flatMap(rulesIfShut);
  return fields.size || leftOut.length ? { fields, options: { rules }, leftOut, unset } : null;
}

/** What stands for a field of its own class says nothing new. A mapped type has it without the field. */
function isForeign(mark: Recorded | Entry): boolean {
  const { target, propertyName: name } = mark;
  return !!name && !(mark['~model'] && forAdapters.recordsOf(target).has(name));
}

/** It has class-transformer's own `@Exclude()`. */
function isClosed(type: Class): boolean {
  const entry = exclusions.get(type)?.get(undefined);
  return !!entry && !entry['~model'] && !exposures.get(type)?.has(undefined);
}

function optionsOf(model: Loose): Reading {
  const own: ClassOptions | undefined = model['~options'];
  if (model['~pipe'] || !own) return model['~pipe'] ?? INSIDE_A_MODEL;
  const { enableImplicitConversion, excludeExtraneousValues, excludeAll } = own;
  const strategy = excludeAll ? 'excludeAll' : undefined;
  const transformOptions = { enableImplicitConversion, excludeExtraneousValues, strategy };
  return { ...INSIDE_A_MODEL, whitelist: own.unknownKeys !== 'keep', ...own, transformOptions };
}

function instanceOf(type: Class): object {
  let instance: object;
  try {
    instance = new type();
  } catch (cause) {
    throw new DefinitionError(`The constructor of ${type.name} has to work with no arguments`, { cause });
  }
  if (!(instance instanceof type))
    throw new DefinitionError(`The constructor of ${type.name} must not return another object`);
  return instance;
}

/** A getter may throw until the fields that it reads are loaded. */
function hasValue(instance: Loose, name: string): boolean {
  try {
    return instance[name] !== undefined;
  } catch {
    return false;
  }
}

function settersOf(type: Class): string[] {
  const members = lineageOf(type).flatMap(({ prototype }) =>
    Object.hasOwn(prototype, 'entt') ? [] : Object.entries(Object.getOwnPropertyDescriptors(prototype)),
  );
  return members.flatMap(([name, { set }]) => (set ? name : []));
}

function assertReadable(type: Class, properties: readonly Property[], instance: Loose): void {
  const refuse = (name: string, fault: string): never => {
    throw new DefinitionError(`${type.name}.${name} ${fault}`);
  };
  const keysOf = ({ name, exposure }: Property): string[] => [name, exposure?.options?.name || name];
  for (const property of properties) {
    const { name, records, options, member, isExposed, isUnset } = property;
    const rival = properties.find(
      (other) => other !== property && keysOf(other).some((key) => keysOf(property).includes(key)),
    );
    if (rival) refuse(name, `reads the same key as ${rival.name}. Change a name in @Expose`);
    const isOwn = Object.hasOwn(instance, name);
    if (isOwn && member && typeof instance[name] !== 'function')
      refuse(name, 'hides an inherited member. Rename one');
    if (member?.set && isUnset && hasValue(instance, name))
      refuse(
        name,
        'has a setter and an initial value, which @Expose would overwrite. Set exposeDefaultValues',
      );
    if (options.whitelist && options.forbidNonWhitelisted && !records.length && (isOwn || isExposed))
      refuse(
        name,
        'has no rule under these options, so forbidNonWhitelisted refuses every input. Give it @Allow()',
      );
  }
}
