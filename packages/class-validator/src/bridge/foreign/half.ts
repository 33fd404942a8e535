import { forAdapters, type Rule } from 'entt-models';
import { relaxed } from '../../mapped-types';
import type { ClassOptions } from '../../options';
import type { Recorded } from '../../records';
import { remember, type Class, type Declaration, type FieldRecord, type Loose } from '../../shared';
import { writerOf } from '../mirror/written';
import { appliesTo, entryFor, exclusions } from '../peers/transformer';
import { isOptionality, recordsByProperty } from '../peers/validator';
import { fieldOf } from './field';
import {
  holding,
  INSIDE_A_MODEL,
  isDecorated,
  originalOf,
  transformedIn,
  type PipeOptions,
} from './model-of';
import { rulesOf } from './rules';

const halves = new WeakMap<Class, Declaration | null>();

/** Lets a model hold a class of class-validator's, and run the decorators that it or its ancestors have. */
export function adoptForeignClasses(): void {
  forAdapters.foreign.typeOf = (type: Loose) =>
    isDecorated(type) ? holding(type, INSIDE_A_MODEL) : undefined;
  forAdapters.foreign.halfOf = (model: Loose) => remember(halves, model, () => halfOf(model)) ?? undefined;
}

/** The fields of a model that the old libraries have a say in, as a declaration that comes after all its own. */
function halfOf(model: Class): Declaration | null {
  const options = optionsOf(model);
  const type = originalOf(model);
  const declared = forAdapters.recordsOf(model);
  const byProperty = recordsByProperty(type, options);
  const isForeign = (entry: { propertyName: string | undefined; '~model'?: string }): boolean =>
    !!entry.propertyName && (!entry['~model'] || !declared.has(entry.propertyName));
  const decorated = [...[...recordsByProperty(type).values()].flat(), ...transformedIn(type)].filter(
    isForeign,
  );
  const names = new Set([
    ...decorated.map(({ propertyName }) => propertyName!),
    ...(type === model ? [] : initialisedIn(type)),
  ]);
  const fields = new Map<string, FieldRecord>();
  for (const name of names) {
    const records = byProperty.get(name) ?? [];
    const field = writerOf(model, name)
      ? beside(declared.get(name)!, type, name, records.filter(isForeign), options)
      : fieldOf(type, name, records, options);
    if (field) fields.set(name, field);
  }
  return fields.size ? { fields, options: {} } : null;
}

function optionsOf(model: Loose): PipeOptions {
  const own: ClassOptions | undefined = model['~options'];
  if (model['~pipe'] || !own) return model['~pipe'] ?? INSIDE_A_MODEL;
  const { enableImplicitConversion, excludeExtraneousValues, excludeAll } = own;
  const strategy = excludeAll ? 'excludeAll' : undefined;
  return { ...own, transformOptions: { enableImplicitConversion, excludeExtraneousValues, strategy } };
}

function initialisedIn(type: Class): string[] {
  return Object.entries(new type()).flatMap(([name, value]) => (typeof value === 'function' ? [] : name));
}

/** A field that was declared by hand keeps its type and its names. It gains the rules, and `@Exclude` closes it. */
function beside(
  own: FieldRecord,
  type: Class,
  name: string,
  records: Recorded[],
  options: PipeOptions,
): FieldRecord {
  const exclusion = entryFor(exclusions, type, name);
  const excludes = (way: 'toClassOnly' | 'toPlainOnly'): false | undefined =>
    exclusion && !exclusion['~model'] && appliesTo(way, exclusion) ? false : undefined;
  const rules: Rule[] = rulesOf(records, options, true);
  const writer = writerOf(type, name)!;
  // As a subclass would in class-validator, one with `@IsOptional()` relaxes what it inherits.
  const isRelaxed = records.some(
    (record) => isOptionality(record) && record.target.prototype instanceof writer,
  );
  const base = isRelaxed ? relaxed(own, true) : own;
  return {
    ...base,
    inherit: false,
    rules: [...(base.rules ?? []), ...rules],
    serialize: excludes('toPlainOnly') ?? own.serialize,
    // A password is excluded from output, and still has to come in.
    deserialize: (own.serialize === false ? undefined : excludes('toClassOnly')) ?? own.deserialize,
  };
}
