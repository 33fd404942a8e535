import type { Issue } from '../issues/issue';
import { Call } from '../plan/call';
import { type RuleSpec, toRule } from '../rules/providers';
import { rulesFor } from '../rules/rule';
import type { Class } from '../shared/objects';
import { isModelClass } from '../types/model';
import { builtInType, resolveType, type TypeSpec } from '../types/spec';
import { isType, type Type } from '../types/type';
import { checkMode } from './mode';
import { ALONE, applyRules } from './rules';

/** The issues of a single value under some rules. A type among them comes first, and skips null and undefined. */
export function check(
  value: unknown,
  ...specs: (RuleSpec | Type | Class<unknown> | readonly TypeSpec[])[]
): Issue[] {
  const call = new Call();
  const types = specs.filter(namesType).map(resolveType);
  const given = specs.filter((spec) => !namesType(spec)).map((spec) => toRule(spec));
  const rules = types.length === 1 ? rulesFor(given, types[0]!, 'check') : given;
  if (value != null) for (const type of types) call.walk(checkMode().readerOf(type), value);
  if (call.count === 0) applyRules(rules, value, undefined, ALONE, call);
  return call.issues();
}

/** Any other function is a rule here, so a type cannot be given lazily. */
function namesType(spec: unknown): boolean {
  return isType(spec) || isModelClass(spec) || Array.isArray(spec) || spec === Object || !!builtInType(spec);
}
