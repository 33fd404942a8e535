import { assertOptions, misuse } from '../issues/errors';
import type { Params, Problem } from '../issues/issue';
import type { Attempt, Report } from '../issues/report';
import { entriesOf, isObject, isPlain, isRecordLike, type Loose, remember } from '../shared/objects';
import { createModelType, isModelInstance, isModelType } from '../types/model';
import { derive, withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import { type Infer, link, resolveType, type StandIn, toType, type TypeSpec } from '../types/spec';
import {
  type Describer,
  type Form,
  isKind,
  isType,
  type JsonSchema,
  type Loan,
  mismatch,
  type Read,
  type ReadMode,
  tagFor,
  type Type,
  type Union,
  type UnionTag,
} from '../types/type';
import { objectType } from '../types/unknown';
import { schemaFor } from './schema';
import { discriminatorOf, seek, type SoughtField, unionTag, unknownTag, withOtherwise } from './tags';
import { keyOf } from './view';

interface UnionOptions {
  /** Chooses among the options by looking at the input. Undefined means that none fits. */
  pick(input: Loose): TypeSpec | undefined;
}

/** One of several tagged models, or another type for a tag that none of them has. */
export function unionOf<const S extends readonly TypeSpec[], const O extends TypeSpec>(
  ...specs: [...S, { otherwise: O }]
): Type<Infer<S[number] | O>, StandIn<S[number] | O, 'written'>, StandIn<S[number] | O, 'sent'>>;
/** One of several types: the model that a tag field names, or else the first that fits. */
export function unionOf<const S extends readonly TypeSpec[]>(
  ...specs: S
): Type<Infer<S[number]>, StandIn<S[number], 'written'>, StandIn<S[number], 'sent'>>;
/** One of several types, chosen by a function of yours. */
export function unionOf<const S extends readonly TypeSpec[]>(
  ...specs: [...S, UnionOptions]
): Type<Infer<S[number]>, StandIn<S[number], 'written'>, StandIn<S[number], 'sent'>>;
export function unionOf(...specs: readonly unknown[]): Type {
  const last = specs.at(-1);
  const options = isPlain(last) && !isType(last) ? last : {};
  if ('otherwise' in options) {
    assertOptions(options, /^otherwise$/, 'a union with otherwise');
    return openUnion(specs.slice(0, -1).map(toType), options.otherwise);
  }
  const { pick } = options as Partial<UnionOptions>;
  if (pick) assertOptions(last, /^pick$/);
  if (pick && typeof pick !== 'function') misuse('pick must be a function that gives a type');
  const parts = (pick ? specs.slice(0, -1) : specs).map(toType);
  if (!parts.length) misuse('unionOf needs at least one type');
  return unionType(parts, pick);
}

const KNOWN_TAG: Problem = { code: 'contains', message: 'is the tag of another model' };

function openUnion(known: readonly Type[], spec: unknown): Union {
  // The usual choice is the parent of the known models, and its own subtypes would refuse the tag again.
  const other = derive(spec, (type) => (isModelType(type) ? createModelType(type.model, true) : type));
  const parts = [...known, other];
  const closed = unionType([...known]);
  const knownTag = (form: Form): UnionTag =>
    (link(closed) as Union).tagIn(form) ??
    misuse(
      "otherwise needs models with a tag: give each a required field such as enumOf(['name']), which has one member if there is one model",
    );
  const union: Union = Object.assign(unionType(parts), {
    tagIn: (form: Form) => withOtherwise(knownTag(form), parts.at(-1)!),
    reader(mode: ReadMode): Read {
      const read = unionReader(union, mode);
      const [own, wire] = [knownTag('own'), knownTag('input')];
      return (value, call, depth) => {
        // With a known tag, what it writes would be read as another model.
        const isOther = isModelInstance(value) && !closed.is(value) && union.is(value);
        if (isOther && own.options.has(String(own.sentIn(value))))
          call.add({ ...KNOWN_TAG, path: own.paths[0]!, wirePath: wire.paths[0]! }, true);
        return read(value, call, depth);
      };
    },
    describe(describer: Describer): JsonSchema {
      const { paths, values } = knownTag(describer.io);
      const isUnknown = paths[0]!.reduceRight<JsonSchema>(
        (inner, key) => ({ required: [key], properties: { [key]: inner } }),
        { not: { enum: [...values] } },
      );
      return { anyOf: [closed.describe(describer), { allOf: [describer.type(parts.at(-1)!), isUnknown] }] };
    },
  });
  return Object.defineProperty(union, 'otherwise', { get: () => parts.at(-1) });
}

export function unionType(parts: Type[], pick?: Union['pick']): Union {
  const union: Union = {
    '~kind': 'union',
    get expected() {
      return [...new Set(parts.map((part) => part.expected))].join(' or ');
    },
    get held() {
      return [...new Set(parts.map((part) => part.held ?? part.expected))].join(' or ');
    },
    get params() {
      return paramsOf(parts);
    },
    parts,
    pick,
    tagIn: (form) => unionTag(union, form),
    is: (value) => parts.some((part) => part.is(value)),
    reader: (mode) => unionReader(union, mode),
    write(value, writer, depth) {
      // Two kinds of list look alike from outside, so the items decide between them.
      const fitting = parts.filter((part) => part.is(value));
      const best = fitting.length > 1 ? fitting.find((part) => holds(part, value)) : undefined;
      return writer.value(best ?? fitting[0]!, value, depth);
    },
    describe: (describer) => describeUnion(union, describer),
  };
  return union;
}

/** The kinds of a union's options, and the values of those that are enumerations. */
function paramsOf(parts: readonly Type[]): Params {
  const all = parts.map((part) => withoutNull(part).params ?? {});
  const kinds = [...new Set(all.flatMap(({ kind = 'custom', kinds = kind }) => kinds))];
  const values = [...new Set(all.flatMap(({ values = [] }) => values))];
  return { kind: 'union', kinds, ...(values.length > 0 && { values }) };
}

function describeUnion(union: Union, describer: Describer): JsonSchema {
  const options = new Map(union.parts.map((part) => [part, describer.type(part)]));
  const tag = union.tagIn(describer.io);
  const [key, ...deeper] = tag?.paths[0] ?? [];
  if (!tag || deeper.length) return { anyOf: [...options.values()] };

  const oneOf = union.parts.filter(isModelType).map((part) => options.get(part)!);
  const mapping = Array.from(tag.options, ([value, part]) => [value, options.get(part)!.$ref]);
  // A tag with a default is optional in its own model, but nothing can be chosen without it.
  const tagged: JsonSchema = { type: 'object', required: [key], oneOf };
  if (describer.mayBeClosed && !describer.isOpenApi) {
    delete tagged.type;
    // OpenAI refuses `required` beside options, as it does a field with a default.
    const { name } = discriminatorOf(union)!.field;
    if (union.parts.every(({ model }) => !model || describer.blank(model)[name] === undefined))
      delete tagged.required;
  }
  if (describer.isOpenApi)
    tagged.discriminator = { propertyName: key, mapping: Object.fromEntries(mapping) as unknown };
  const scalars = [...options.values()].filter((option) => !oneOf.includes(option));
  return scalars.length ? { anyOf: [tagged, ...scalars] } : tagged;
}

function holds(type: Type, value: unknown): boolean {
  const { parts } = type;
  if (isKind(type, 'union', 'nullable')) return parts!.some((part) => part.is(value) && holds(part, value));
  if (!parts || !isKind(type, 'list', 'tuple', 'set', 'map', 'record')) return true;
  return entriesOf(value)!.every(([, item]) => parts.some((part) => part.is(item)));
}

/** An option that has the shape of a value, and still does not fit it. */
interface Trial {
  readonly index: number;
  readonly attempt: Attempt;
  readonly loans: Loan[] | undefined;
}

/** Takes the option that an instance belongs to, that `pick` or a tag names, or else the first that fits. */
function unionReader(union: Union, mode: ReadMode): Read {
  const { parts, pick } = union;
  const reads = parts.map((part) => mode.readerOf(part));
  const readFirstFit = firstFitReader(union, mode, reads);
  const tag = tagFor(union, mode);
  const key = tag && keyOf(tag.paths);
  const readsByTag = new Map(
    tag?.values.map((value) => [value, mode.readerOf(tag.options.get(String(value))!)]),
  );
  return (value, call, depth) => {
    // Generated code does not keep count of the depth, and it is unions that use up the stack.
    if (depth > call.deepest) call.deepest = depth;
    // What the rest comes down to for most tagged input.
    const read =
      key !== undefined && isPlain(value) && Object.hasOwn(value, key) && readsByTag.get(value[key]);
    if (read) return read(value, call, depth);
    const known = isModelInstance(value)
      ? parts.findIndex((part) => part.is(value))
      : call.choices?.get(union)?.get(value as object);
    if (known !== undefined && known >= 0) return reads[known]!(value, call, depth);
    const isPicked = pick && value != null && mode.source !== 'held';
    if (!isPicked && !(tag && isRecordLike(value))) return readFirstFit(value, call, depth);
    const option = isPicked ? pickedBy(union, value, call) : tag!.choose(value, call);
    return option ? mode.readerOf(option)(value, call, depth) : value;
  };
}

function pickedBy({ pick, parts }: Union, value: unknown, call: Report): Type | undefined {
  let picked: unknown;
  try {
    picked = pick!(value);
  } catch {
    // The function saw input that nothing had checked, so stumbling over it is the input's fault.
  }
  // A look-up by the input's own word, such as `table[input.kind]`, finds what every object inherits.
  const isInherited = picked === Object ? !parts.includes(objectType) : isBuiltInMember(picked);
  if (picked && !isInherited) return resolveType(picked);
  call.add({ code: 'unknownSubtype', message: 'is not of a known kind' });
  return undefined;
}

function isBuiltInMember(value: unknown): boolean {
  return value === Object.prototype || (typeof value === 'function' && Reflect.get({}, value.name) === value);
}

/** If no option fits, reports the one that came closest among those that are right in shape. */
function firstFitReader(union: Union, mode: ReadMode, reads: readonly Read[]): Read {
  const { parts } = union;
  const strictReads = parts.map((part) => mode.strict.readerOf(part));
  const converters = parts.map((part) => isScalar(part) && part.converter?.(mode));
  return (value, call, depth) => {
    let choices: Map<unknown, number> | undefined;
    let trials: Trial[] | undefined;
    // An option that lets a part of the value go is taken only if none fits all of it.
    let tolerant: Trial | undefined;
    for (let index = 0; index < parts.length; index++) {
      const convert = converters[index];
      if (convert) {
        const converted = convert(value);
        if (converted === undefined) continue;
        return converted;
      }
      if (isObject(value)) choices ??= remember((call.choices ??= new Map()), union, () => new Map());
      const mark = call.loans?.length ?? 0;
      const attempt = call.attempt(() => strictReads[index]!(value, call, depth), false);
      const fitsAll = attempt.failures === 0 && !attempt.entries.some((entry) => entry.conclude);
      if (fitsAll || attempt.overflowed) {
        choices?.set(value, index);
        return call.adopt(attempt);
      }
      const loans = call.loans?.splice(mark);
      loans?.forEach((loan) => loan(false));
      const hasShape = attempt.entries.every((entry) => entry.byRule || entry.path.length > 0);
      if (!attempt.failures) tolerant ??= { index, attempt, loans };
      else if (hasShape) (trials ??= []).push({ index, attempt, loans });
    }
    if (!trials && !tolerant) return mismatch(union, value, mode, call);
    const fields = parts.map((part) =>
      isModelType(part) && isObject(value) && mode.source !== 'held'
        ? schemaFor(part.model).stored.map((field) => seek(field, mode.form, value))
        : undefined,
    );
    const [{ index, attempt, loans }, fault] = tolerant ? [tolerant] : closest(trials!, fields);
    choices?.set(value, index);
    // A lenient load wants all of the value, and a trial stops at the issue limit.
    if (call.lenient && attempt.failures > call.issueLimit) return reads[index]!(value, call, depth);
    loans?.forEach((loan) => loan(true));
    if (!fault || call.lenient) return call.adopt(attempt);
    call.add(fault);
    return attempt.value;
  };
}

/**
 * Among models, each tag that tells some of them apart narrows the choice, and then it counts who knows most of the
 * input. The fewest issues decide the rest. A tag that fits none of them is the fault to report.
 */
function closest(
  trials: Trial[],
  fieldsByOption: (SoughtField[] | undefined)[],
): [Trial, Problem | undefined] {
  const areModels = trials.every(({ index }) => fieldsByOption[index]);
  const fieldsOf = ({ index }: Trial): SoughtField[] => (areModels ? fieldsByOption[index]! : []);
  let fault: Problem | undefined;
  for (const field of fieldsOf(trials[0]!)) {
    const values = valuesAsTag(
      trials.map((trial) => fieldsOf(trial).find(({ name }) => name === field.name)?.values),
    );
    if (!values) continue;
    const passed = trials.filter(({ attempt }) =>
      attempt.entries.every(({ path, byRule }) => byRule || path[0] !== field.name),
    );
    if (!passed.length) fault ??= unknownTag(field, values);
    else if (passed.length < trials.length) return closest(passed, fieldsByOption);
  }
  const known = (trial: Trial): number => fieldsOf(trial).filter(({ sent }) => sent !== undefined).length;
  return [trials.sort((a, b) => known(b) - known(a) || a.attempt.failures - b.attempt.failures)[0]!, fault];
}

/** All that some models allow in a field, if it sorts them into groups that have no value in common. */
function valuesAsTag(allowed: SoughtField['values'][]): unknown[] | undefined {
  const groups = new Map(allowed.map((own) => [own?.join(), own]));
  const values = [...groups.values()].flat();
  return groups.size > 1 && !groups.has(undefined) && new Set(values).size === values.length
    ? values
    : undefined;
}
