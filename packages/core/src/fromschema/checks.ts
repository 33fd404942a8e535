import { areEqual } from '../compare/equal';
import { type Key, REQUIRED, UNKNOWN_KEY } from '../issues/issue';
import type { Rule, Scope } from '../rules/rule';
import { isObject, type Loose, type Members, toList } from '../shared/objects';
import { listType } from '../types/containers';
import { booleanType, floatType, Integer, stringType } from '../types/primitives';
import { scalar } from '../types/scalar';
import type { Type } from '../types/type';
import { objectType, Unknown } from '../types/unknown';
import { closest, firstProblem } from './findings';
import { allowsNothing, type Check, type Keywords, kindOf, type Node, type Verdict } from './node';

// Each function takes the value of a keyword, and the keywords beside it, and makes the keyword's check.

/** Unlike `enumOf`, it takes null, lists and objects. */
function enumeration(values: readonly unknown[]): Type {
  const simple = new Set(values);
  const structured = values.filter(isObject);
  const words = values.map((value) => JSON.stringify(value)).join(', ');
  return scalar({
    expected: values.length === 1 ? words : `one of ${words}`,
    params: { kind: 'enum', values },
    values,
    is: (value) => (isObject(value) ? structured.some((each) => areEqual(each, value)) : simple.has(value)),
    describe: () => ({ enum: values }),
  });
}

/** For each name in `type`, the type whose words its issues have. */
export const TYPES: Readonly<Record<string, Type>> = /* @__PURE__ */ (() => ({
  string: stringType,
  number: floatType,
  integer: Integer,
  boolean: booleanType,
  array: listType(Unknown),
  object: objectType,
  null: enumeration([null]),
}))();

export function isOfType(names: string | string[]): Check {
  const allowed = toList(names);
  const fault = { expected: allowed.map((name) => TYPES[name]!) };
  return (value, verdict) => {
    const fits = allowed.includes(kindOf(value)!) || (Number.isInteger(value) && allowed.includes('integer'));
    if (!fits) verdict.faults.push(fault);
  };
}

export function isAmong(values: readonly unknown[]): Check {
  if (!values.length) return (_, verdict) => verdict.fail({ code: 'forbidden', message: 'is not allowed' });
  const type = enumeration(values);
  return (value, verdict) => void (type.is(value) || verdict.faults.push({ expected: [type] }));
}

/** The check of a built-in rule, which is synchronous and has no use for a scope. */
export function obeys(rule: Rule, type?: Type): Check {
  const { run } = (type && rule.forType?.(type, '')) ?? rule;
  return (value, verdict) => {
    for (const problem of run(value, {} as Scope) as Loose) verdict.fail(problem);
  };
}

// Schemas that apply to the value itself

export function fitsAll(nodes: Node | Node[]): Check {
  const all = toList(nodes);
  return (value, verdict) => {
    for (const node of all) verdict.include(verdict.judge(node, value));
  };
}

/** Every option is judged, because each one that fits counts for `unevaluatedProperties`. */
export function fitsSome(nodes: Node[], most: number): Check {
  return (value, verdict) => {
    const options = nodes.map((node) => verdict.judge(node, value));
    const fitting = options.filter(({ isValid }) => isValid);
    if (!fitting.length) verdict.faults.push(closest(options));
    if (fitting.length > most)
      verdict.fail({ code: 'unknownSubtype', message: 'fits more than one of the forms that are allowed' });
    // If none fits, a key that one of them knows is not worth a second issue.
    for (const { evaluated } of fitting.length ? fitting : options) verdict.markEvaluated(evaluated);
  };
}

export function doesNotFit(node: Node): Check {
  return (value, verdict) => {
    if (verdict.judge(node, value).isValid)
      verdict.fail({ code: 'contains', message: 'is one of the values that are not allowed' });
  };
}

export function fitsBranch(condition: Node, keywords: Keywords): Check {
  return (value, verdict) => {
    const test = verdict.judge(condition, value);
    if (test.isValid) verdict.include(test);
    const branch = (test.isValid ? keywords.then : keywords.else) as Node | undefined;
    if (branch) verdict.include(verdict.judge(branch, value));
  };
}

// Objects

export function hasKeys(keys: string[]): Check {
  return (value: Members, verdict) => {
    for (const key of keys) if (!Object.hasOwn(value, key)) verdict.fail({ ...REQUIRED, path: [key] }, false);
  };
}

/** Makes a check for each key, which runs on an object that has the key. */
export function whenPresent<T>(make: (dependent: T) => Check): (byKey: Record<string, T>) => Check {
  return (byKey) => {
    const checks = Object.entries(byKey).map(([key, dependent]) => [key, make(dependent)] as const);
    return (value: Members, verdict) => {
      for (const [key, check] of checks) if (Object.hasOwn(value, key)) check(value, verdict);
    };
  };
}

export function namesFit(node: Node): Check {
  return (value: Members, verdict) => {
    for (const key of Object.keys(value)) {
      const name = verdict.judge(node, key);
      if (name.isValid) continue;
      const { code, message, params } = firstProblem(name);
      const reason = {
        message: `is not a valid key: it ${message}`,
        ...(code === 'wrongType' && { params }),
      };
      verdict.fail({ code: 'invalidKey', ...reason, path: [key] });
    }
  };
}

// The parts of objects and lists

/** Gives the nodes that a schema's own keywords have for the part at a key or an index. */
export function nodesByKey(keywords: Keywords): (key: Key) => readonly Node[] {
  const { properties = {}, patternProperties = {}, additionalProperties, prefixItems = [], items } = keywords;
  const patterns = Object.entries<Node>(patternProperties).map(
    ([source, node]) => [new RegExp(source, 'u'), node] as const,
  );
  return (key) => {
    if (typeof key === 'number') return toList(prefixItems[key] ?? items);
    const nodes: Node[] = Object.hasOwn(properties, key) ? [properties[key]] : [];
    for (const [pattern, node] of patterns) if (pattern.test(key)) nodes.push(node);
    return nodes.length ? nodes : toList(additionalProperties);
  };
}

function partsFit(nodesAt: (key: Key, verdict: Verdict) => readonly Node[]): Check {
  return (value, verdict) => {
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      for (const node of nodesAt(key, verdict)) {
        if (typeof key === 'string' && allowsNothing(node)) {
          verdict.fail({ ...UNKNOWN_KEY, path: [key] });
          verdict.markEvaluated([key]);
        } else verdict.includeAt(key, verdict.judge(node, value[key]));
      }
    }
  };
}

/** One check serves all of a group of keywords for parts, so only the first of them that a schema has makes it. */
export function partsAfter(...earlier: string[]): (value: unknown, keywords: Keywords) => Check | undefined {
  return (_, keywords) =>
    earlier.some((name) => name in keywords) ? undefined : partsFit(nodesByKey(keywords));
}

export function restFits(node: Node): Check {
  return partsFit((key, { evaluated }) => (evaluated?.has(key) ? [] : [node]));
}

export function hasFitting(
  node: Node,
  { minContains: min = 1, maxContains: max = Infinity }: Keywords,
): Check {
  return (items: unknown[], verdict) => {
    const fitting = [...items.keys()].filter((index) => verdict.judge(node, items[index]).isValid);
    verdict.markEvaluated(fitting);
    if (fitting.length >= min && fitting.length <= max) return;
    const [words, limit] = fitting.length < min ? ['at least', min] : ['at most', max];
    const message = `must have ${words} ${limit} item${limit === 1 ? '' : 's'} of the kind that is asked for`;
    verdict.fail({ code: 'notContains', message });
  };
}
