import { DefinitionError, forAdapters, schemaOf, type Type } from 'entt-models';
import { relaxed } from '../../mapped-fields';
import type { Recorded } from '../../records';
import type { FieldRecord } from '../../shared';
import { appliesTo, exclusions, theirEntryFor } from '../peers/transformer';
import { isOptionality } from '../peers/validator';
import { assertMappable, copiedTo, isOverruled, writerOf } from '../written/fields';
import { outputOf } from './output';
import { loading, type Property } from './property';
import { rulesOf } from './rules';
import { isScalar, targetOf } from './typing';

/**
 * A field that a model declares by hand, with the decorators of the two packages that its property also has. It gains
 * their rules, and what they say of the wire where it says nothing itself.
 */
export function besideOwn(property: Property): FieldRecord | undefined {
  const { type, name, exposure, slot, contexts } = property;
  const own = ownOf(property);
  if (!own) return undefined;
  const holdsModel = !!own.type && hasModel(own.type);
  const isTheirs = ({ target, '~model': origin }: (typeof slot.transforms)[number]): boolean =>
    !origin && !isOverruled(target, name, type);
  const transforms = slot.transforms.filter(isTheirs);
  const isTyped = holdsModel || (!!own.type && isScalar(targetOf({ ...slot, transforms: [] })));
  const typed = slot.typed && !isTyped && isTheirs(slot.typed) ? slot.typed : undefined;
  const input = { ...property, slot: { ...slot, transforms, typed, implicit: undefined } };
  const output = outputOf({ ...input, options: { ...property.options, transformOptions: {} } }, !typed);
  const exclusion = theirEntryFor(exclusions, type, name);
  const isClosed = !!exclusion && !exclusion['~model'] && appliesTo('toClassOnly', exclusion);
  const isMapped = !!own.fromMap || typeof own.deserialize === 'function';
  return {
    ...own,
    inherit: false,
    rules: [...(own.rules ?? []), ...rulesOf(property, !holdsModel, (record) => !record['~model'])],
    alias: own.alias ?? exposure?.options?.name,
    fromMap: isMapped || !(typed ?? transforms.length) ? own.fromMap : loading(input),
    toMap: isMapped || own.toMap ? own.toMap : output.toMap,
    serialize: output.serialize === false ? false : (own.serialize ?? output.serialize),
    // A password is excluded from output, and still has to come in.
    deserialize: isClosed && own.serialize !== false ? false : (own.deserialize ?? contexts),
  };
}

function hasModel({ model, parts = [], '~kind': kind }: Type): boolean {
  return !!model || kind === 'lazy' || parts.some(hasModel);
}

/** What the model declares, and what a mapped type has taken from another model. */
function ownOf({ type, name, records }: Property): FieldRecord | undefined {
  const declared = forAdapters.recordsOf(type).get(name);
  const copies = copiedTo(type).filter(
    (record) => record.propertyName === name && !forAdapters.recordsOf(record.target).has(name),
  );
  const writer = writerOf(type, name);
  // As in class-validator, a subclass or `PartialType` relaxes what it inherits.
  const conditions = records.filter(
    (record) =>
      record.type === 'conditionalValidation' &&
      !record['~model'] &&
      !record.groups?.length &&
      (!writer || record.target.prototype instanceof writer),
  );
  const taken = copies.length && declared?.inherit !== false ? borrowed(copies, name) : undefined;
  const own = taken && declared ? extended(taken, declared) : (taken ?? declared);
  if (own && conditions.some(isOptionality)) return relaxed(own, true);
  return own && conditions.some(skipsOnlyAbsence) ? relaxed(own, false) : own;
}

function extended(base: FieldRecord, own: FieldRecord): FieldRecord {
  const said = Object.entries(own).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(said), rules: [...(base.rules ?? []), ...(own.rules ?? [])] };
}

function borrowed(copies: readonly Recorded[], name: string): FieldRecord | undefined {
  const [source, other] = new Set(copies.map((record) => record['~source']!));
  if (other)
    throw new DefinitionError(`${source!.name} and ${other.name} both have the field ${name}. Use intersect`);
  assertMappable(source!);
  const { from, to, computed } = schemaOf(source!).fields.find((field) => field.name === name)!;
  const record = forAdapters.recordsOf(source!).get(name)!;
  return computed ? undefined : { ...record, alias: (record.from ? to : from[0]!)[0] };
}

/** The condition of `PartialType` with `skipNullProperties: false`. */
function skipsOnlyAbsence({ constraints }: Recorded): boolean {
  return /^\(\w+, ?(\w+)\) ?=> ?\1 ?!== ?(undefined|void 0)$/.test(String(constraints![0]));
}
