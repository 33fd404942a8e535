import { misuse } from '../issues/errors';
import { REQUIRED, UNKNOWN_KEY } from '../issues/issue';
import { decode, isConverted, readerFor, readExtras } from '../load/instance';
import { jsonIn } from '../load/text';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { goesByWireNames, pathIn, type Plan, planFor, type Step, valueAt } from '../plan/plan';
import { schemaFor } from '../schema/schema';
import { noteView, partialModelIn } from '../schema/view';
import {
  type Class,
  classOf,
  dig,
  entriesOf,
  isBlankText,
  isMap,
  isPlain,
  isRecordLike,
  member,
  type Members,
} from '../shared/objects';
import { peekValue } from '../state/storage';
import { isModelInstance, modelType, type ModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { isKind, mismatch, tagFor, type Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { concludeStep } from '../validate/instance';
import {
  Changes,
  EntryChanges,
  fromPatchObject,
  isKeyed,
  isPatchObject,
  originOf,
  type Reading,
} from './changes';
import { concludeWaiting, preview, type Waiting } from './preview';

/** Reads only the fields that an input has. `base` is the instance that they are meant for, if known. */
export function readChanges(
  model: Class,
  input: unknown,
  mode: Mode,
  reading: Reading,
  depth: number,
  base?: object,
): unknown {
  const { call } = reading;
  if (isPatchObject(input)) {
    noteView(call, planFor(mode, model).view);
    return fromPatchObject(input, reading.mergesRecords, base);
  }
  if (!isRecordLike(input)) return mismatch(modelType(model), input, mode, call);
  if (!call.enter(depth)) return input;
  const plan = planFor(mode, base ? classOf(base) : subtypeFor(model, input, mode, call));
  noteView(call, plan.view);
  if (mode.isWire) plan.schema.version?.refuseOther(input, mode, call);
  const changes = new Changes(plan.schema.model);
  changes.view = plan.view;
  changes.needsTrial = !base || plan.hasLateRules || plan.schema.hasConstruct;
  changes.removesNull = !call.lenient && !isModelInstance(input);
  const waiting: Waiting[] = [];
  const isDirect = !mode.isText && isPlain(input);

  for (const step of plan.steps) {
    const { field, key } = step;
    // Most fields are not sent, and this is the quickest way to see that.
    if (isDirect && key === field.name && !Object.hasOwn(input, key)) continue;
    const mark = call.count;
    const path = pathIn(input, step, mode);
    const given = valueAt(input, path, mode, step);
    if (given !== undefined) readChange(step, given, input, changes, reading, depth, base);
    else if (reading.clearsBlanks && isBlankText(dig(input, path))) clear(step, changes, call, depth);
    else {
      if (!call.lenient && goesByWireNames(input, mode)) refusePropertyName(plan, step, input, call);
      continue;
    }
    if (field.isConverting && isConverted(field, input, plan.schema))
      (changes.converted ??= new Set()).add(field.name);
    const value = changes.values.get(field.name);
    changes.needsTrial ||= field.isConverting || (value instanceof Changes && value.needsTrial);
    // A part of a model cannot be judged as a whole, so its field's rules wait for `patch`.
    const waits = step.isLate || (field.isConverting && !call.lenient);
    if (value instanceof Changes) changes.needsTrial ||= step.rules.length > 0;
    else if (waits) waiting.push({ step, path, isMistyped: call.hasTypeFailure(mark) });
    if (value instanceof Changes || waits) call.locate(mark, field, path);
    else concludeStep(step, value, call, mark, path);
  }
  if (mode.settings.rules)
    for (const each of waiting) concludeWaiting(each, plan, changes, call, depth, base);
  if (plan.readsOtherKeys) changes.extras = readExtras(plan, input, call, depth, changes.removesNull);
  return changes;
}

function readChange(
  step: Step,
  given: unknown,
  input: object,
  changes: Changes,
  reading: Reading,
  depth: number,
  base?: object,
): void {
  const { field, mode } = step;
  const { call } = reading;
  const mark = call.count;
  let value = given;
  const isMerged =
    reading.mergesRecords && isPlain(given) && isKind(withoutNull(field.type), 'record', 'map');
  if (isMerged && (field.convert ?? step.decode))
    misuse(`${field.name} cannot be merged by key, as its set function or mapping takes the whole record`);
  // JSON has no undefined, so null is how a patch clears an optional field (RFC 7396).
  if (value === null && field.optional && !field.nullable && !call.lenient) value = undefined;
  else if (step.decode && goesByWireNames(input, mode))
    value = decode(step, value, preview(changes, base), call);

  if (value !== undefined && call.count === mark) {
    const isPartial = reading.isDeep && step.nested !== false && !step.decode;
    const part =
      isPartial && readPart(field.type, value, mode, reading, depth + 1, base && peekValue(base, field));
    value = part || readerFor(step, input, given, value)(value, call, depth + 1);
  }
  changes.values.set(field.name, value);
}

/** The changes that an object stands for, if a value of the type can be changed in part. `held` is the old value. */
function readPart(
  declared: Type,
  input: unknown,
  mode: Mode,
  reading: Reading,
  depth: number,
  held: unknown,
): unknown {
  // Changes to a record or a Map stay changes in a copy of the patch that held them.
  if (isPatchObject(input) && !originOf(input).view) return fromPatchObject(input, true);
  const json = jsonIn(input, mode);
  if (isPlain(json)) return readPart(declared, json, mode.with('source', 'json'), reading, depth, held);

  const type = withoutNull(declared);
  const merges = isPlain(input) && reading.mergesRecords;
  const inner = type.forPatch?.(input, mode, reading.call, merges) as [unknown, Mode] | undefined;
  if (inner) return readPart(type.wrapped!, ...inner, reading, depth, held);
  const model = isPlain(input) && partialModelIn(type);
  if (model) return readChanges(model, input, mode, reading, depth, held instanceof model ? held : undefined);
  if (!merges || type.wrapped || !isKeyed(type)) return undefined;
  return readEntryChanges(type, input, mode, reading, depth, (item, key) =>
    readPart(
      type.parts?.[0] ?? Unknown,
      item,
      mode,
      reading,
      depth + 1,
      isMap(held) ? held.get(key) : member(held, key),
    ),
  );
}

/** A blank empties a list, and is otherwise what null is in JSON. */
function clear({ field, read }: Step, changes: Changes, call: Call, depth: number): void {
  const { nullable, optional, type } = field;
  const isList = !nullable && !optional && isKind(type, 'list', 'set');
  if (!nullable && !optional && !isList) call.add(REQUIRED);
  changes.values.set(field.name, nullable ? null : isList ? read([], call, depth + 1) : undefined);
}

/** The subtype that the input's tag names, if it has one. */
function subtypeFor(model: Class, input: object, mode: Mode, call: Call): Class {
  const { subtypes } = schemaFor(model);
  const option = subtypes && tagFor(subtypes, mode)?.choose(input, call, true);
  return option ? (option as ModelType).model : model;
}

/** A patch requires nothing, so a field sent under its property name would otherwise be lost without a word. */
function refusePropertyName({ steps }: Plan, { field, paths }: Step, input: object, call: Call): void {
  const { name, label } = field;
  if (member(input, name) === undefined || steps.some((step) => step.paths.some(([key]) => key === name)))
    return;
  const message = `is not a known field (send it as ${JSON.stringify(paths[0]!.join('.'))})`;
  call.add({ ...UNKNOWN_KEY, message, path: [name], label });
}

/** Reads changes to a record or a Map by key. `readPart` gives the changes for an entry that is not replaced whole. */
function readEntryChanges(
  type: Type,
  input: Members,
  mode: Mode,
  { call, clearsBlanks }: Reading,
  depth: number,
  readPart: (item: unknown, key: string) => unknown,
): EntryChanges {
  const changes = new EntryChanges(type['~kind'] === 'map' ? Map : Object);
  changes.needsTrial = true;
  for (const [key, item] of call.enter(depth) ? Object.entries(input) : []) {
    const mark = call.count;
    const part = item === null || (clearsBlanks && isBlankText(item)) ? null : readPart(item, key);
    call.locate(mark, key);
    // The type's own reader checks a whole entry, key and all.
    const entries =
      part === undefined ? entriesOf(mode.readerOf(type)({ [key]: item }, call, depth))! : [[key, part]];
    for (const [name, value] of entries) changes.values.set(name as string, value);
    if (call.halted) break;
  }
  return changes;
}
