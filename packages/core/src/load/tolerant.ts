import { assertNoMore, DefinitionError, misuse, ValidationError } from '../issues/errors';
import { formatPath, type Issue, type LetGo } from '../issues/issue';
import type { Attempt, Entry } from '../issues/report';
import { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { passes, type Rule } from '../rules/rule';
import { mayReadInstance } from '../schema/field';
import { listenerOf } from '../settings';
import { entriesOf, isMap, isSet, type Loose } from '../shared/objects';
import { mapOf, setOf } from '../types/collections';
import { listType, recordType } from '../types/containers';
import { derive, nullable, withoutNull, wrap } from '../types/nullable';
import { isScalar } from '../types/scalar';
import { type Infer, link, type StandIn, type TypeSpec } from '../types/spec';
import type { Read, Type } from '../types/type';
import { Unknown } from '../types/unknown';
import type { Values } from '../typing/values';
import { ALONE, applyRules } from '../validate/instance';
import { valuesMode } from './mode';
import type { LenientOptions } from './options';

// Types that let a bad value go. Only a load does: what an instance holds is checked by the type inside.

/** What one declaration does about a bad value. */
interface Tolerance {
  readonly how: LetGo['how'];
  substitute(call: Call): unknown;
  hasWarned?: boolean;
}

type Substitute<T> = T | Values<T>;
type OrEmpty<Given> = Extract<Given, null | undefined>;

/**
 * The type, with a value in place of one that is bad or missing. `onIssue` hears what was replaced.
 * An object is copied for each use, and a function is called for each.
 */
export function fallback<
  const S extends TypeSpec,
  Given extends Substitute<Infer<S>> | (() => Substitute<Infer<S>>) | null | undefined,
>(
  spec: S,
  value: Given,
): Type<
  Infer<S> | OrEmpty<Given>,
  StandIn<S, 'written'> | OrEmpty<Given>,
  StandIn<S, 'sent'> | OrEmpty<Given>
>;
export function fallback(spec: TypeSpec, ...args: unknown[]): Type {
  const [given, ...rest] = args;
  if (!args.length) misuse('fallback needs a value after the type');
  assertNoMore('fallback', rest);
  return derive(spec, (type) => {
    const base = withoutNull(type);
    if (given != null && typeof given !== 'function' && isScalar(base) && !base.is(given))
      misuse(`the value of fallback must be ${base.held ?? base.expected}`);
    const declared = given === null ? nullable(base) : type;
    return replacing(declared, given, {
      how: 'replaced',
      substitute: (call) => substituteFor(declared, given, call),
    });
  });
}

/** `rules` are those of the field that the type is for, if it is for one. */
function replacing(declared: Type, given: unknown, tolerance: Tolerance, rules?: readonly Rule[]): Type {
  const type = wrap(declared, (inner) => ({
    reader(mode) {
      const read = tolerantReader(inner, mode as Mode, rules ?? [], tolerance);
      if (given !== undefined || rules) return read;
      // Only an optional field, or the root, can be left with no value.
      const readStrictly = mode.readerOf(inner);
      return (value, call, depth) => (depth ? readStrictly : read)(value, call, depth);
    },
    inlineRead: (variable, mode, code) => (rules?.length ? undefined : code.fits(inner, variable, mode)),
    // A patch that changes a part of the value must not cost it the rest.
    forPatch: (input, mode) => [input, mode],
    forField(whole, own: readonly Rule[], isOptional, place) {
      if (given === undefined && !isOptional)
        misuse(`${place}: only an optional field can fall back to undefined`);
      if (typeof given !== 'function' && !own.every((rule) => passes(rule, given)))
        misuse(`${place}: the value of fallback breaks a rule of the field, or one that a context gives it`);
      // A wrapper around this type has to run before the rules do.
      const bare = holds(whole, type)
        ? inPlaceOf(whole, inner.forField?.(inner, own, isOptional, place) ?? inner)
        : whole;
      return Object.assign(replacing(bare, given, tolerance, own.filter(judgesAlone)), { fillsGap: true });
    },
  }));
  return type;
}

function substituteFor(declared: Type, given: unknown, { options }: Call): unknown {
  if (given == null) return given;
  const type = link(declared);
  const call = new Call({ services: options.services }, 'skip');
  const read = valuesMode().with('instances', 'copy').readerOf(type);
  const value = call.walk(read, typeof given === 'function' ? given() : given);
  if (!call.failures) return value;
  const { message } = new ValidationError(call.issues(), 'value of fallback');
  throw new DefinitionError(message);
}

const COLLECTIONS: Partial<Record<string, (item: Type) => Type>> = {
  list: listType,
  set: setOf,
  record: recordType,
  map: mapOf,
};

/** Stands for an item that was dropped, until its collection has been read. */
const DROPPED = /* @__PURE__ */ Symbol();

/** A list, Set, record or Map that drops its bad items. `onIssue` hears of each. */
export function skipInvalid<const S extends TypeSpec>(
  spec: S,
): Type<Infer<S>, StandIn<S, 'written'>, StandIn<S, 'sent'>>;
export function skipInvalid(spec: TypeSpec, ...rest: unknown[]): Type {
  assertNoMore('skipInvalid', rest);
  return derive(spec, (type) => dropping(type, { how: 'dropped', substitute: () => DROPPED }, []));
}

/** `rules` are those on each item. */
function dropping(declared: Type, tolerance: Tolerance, rules: readonly Rule[]): Type {
  const type = wrap(declared, (inner) => {
    const collectionOf = COLLECTIONS[inner['~kind']];
    if (!collectionOf)
      misuse('skipInvalid takes a list, a Set, a record or a Map, as in skipInvalid([Line])');
    if (inner.wrapped)
      misuse(
        'skipInvalid takes a bare collection: put any other wrapper around it, and give no type for the keys',
      );
    return {
      reader(mode) {
        if (mode.source === 'held') return mode.readerOf(inner);
        const [item] = inner.parts as [Type];
        const reader = (): Read => tolerantReader(item, mode as Mode, rules, tolerance);
        // Not `wrap`, which would let null pass by, and a rule may refuse that.
        const read = mode.readerOf(collectionOf({ ...Unknown, reader }));
        return (value, call, depth) => {
          const mark = call.count;
          const result = read(value, call, depth);
          return call.count === mark || result === value ? result : withoutDropped(result);
        };
      },
      forPatch: (input, mode) => [input, mode],
      forField(whole, own: readonly Rule[]) {
        const onItems = own.flatMap((rule) => rule.itemRules ?? []).filter(judgesAlone);
        return onItems.length && holds(whole, type)
          ? inPlaceOf(whole, dropping(inner, tolerance, onItems))
          : whole;
      },
    };
  });
  return type;
}

function withoutDropped(collection: Loose): unknown {
  if (Array.isArray(collection)) return collection.filter((item) => item !== DROPPED);
  if (isSet(collection)) return (collection.delete(DROPPED), collection);
  const entries = entriesOf(collection)!.filter(([, item]) => item !== DROPPED);
  return isMap(collection) ? new Map(entries) : Object.fromEntries(entries);
}

/** Whether a field's type is this one, but for null. */
function holds(whole: Type, type: Type): boolean {
  return withoutNull(whole) === withoutNull(type);
}

function inPlaceOf(whole: Type, type: Type): Type {
  return whole === withoutNull(whole) ? type : nullable(type);
}

/** Only a rule that looks at nothing but its value, and answers at once, can judge it while it is being read. */
function judgesAlone({ test, isAsync, itemRules, run: { fast } }: Rule): boolean {
  return !!test || (itemRules?.every(judgesAlone) ?? (!isAsync && !!fast && !mayReadInstance(fast.check)));
}

/** Reads a value as a type with some rules. If it is bad, notes that and gives a substitute. */
function tolerantReader(type: Type, mode: Mode, rules: readonly Rule[], tolerance: Tolerance): Read {
  const read = mode.readerOf(type);
  if (mode.source === 'held') return read;
  // What is bad must not depend on whether this load happens to run its rules at once.
  const readStrictly = mode.strict.readerOf(type);
  return (input, reading, depth) => {
    const call = reading as Call;
    if (call.halted || isUnchecked(call, mode)) return read(input, call, depth);
    const loaned = reading.loans?.length ?? 0;
    const attempt = call.attempt(() => readStrictly(input, call, depth), false);
    if (attempt.overflowed) return call.adopt(attempt);
    // The field runs its rules again in their turn, so only a refusal is kept from here.
    const verdict =
      attempt.failures || !rules.length
        ? attempt
        : call.attempt(() => applyRules(rules, attempt.value, undefined, ALONE, call), false);
    if (!verdict.failures) return call.adopt(attempt);
    reading.loans?.splice(loaned).forEach((loan) => loan(false));
    const place: Entry = call.pin();
    place.conclude = () => {
      place.conclude = undefined;
      tell(issuesAt(place, verdict, tolerance.how, call), call, tolerance);
    };
    return tolerance.substitute(call);
  };
}

/** A draft, or a field that its context leaves unchecked, keeps whatever it is given. */
function isUnchecked({ options, lenient }: Call, { settings }: Mode): boolean {
  return (options as LenientOptions).validate === false || (lenient && !settings.lenient);
}

/** The issues of a value that was let go, once the walk has given its place a path. */
function issuesAt(
  { path, wirePath, label }: Entry,
  { entries }: Attempt,
  how: LetGo['how'],
  call: Call,
): Issue[] {
  const own = new Call(call.options);
  own.entries = entries
    .filter(({ problem }) => problem)
    .map((entry) => ({
      ...entry,
      path: [...path, ...entry.path],
      wirePath: [...wirePath, ...entry.wirePath],
      label: entry.label ?? label,
    }));
  return own.issues().map((issue) => ({ ...issue, letGo: { how, wirePath } }));
}

/** With nobody to hear of it, each declaration warns once. */
function tell(issues: readonly Issue[], { options }: Call, tolerance: Tolerance): void {
  const onIssue = listenerOf(options);
  if (onIssue) return issues.forEach((issue) => onIssue(issue));
  if (tolerance.hasWarned) return;
  tolerance.hasWarned = true;
  const [{ wirePath, message }] = issues as [Issue];
  console.warn(
    `A load ${tolerance.how} a bad value (${formatPath(wirePath) || 'the input'}: ${message}). ` +
      'To hear of each one, pass onIssue to the load or to configure',
  );
}
