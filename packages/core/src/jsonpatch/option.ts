import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { schemaFor } from '../schema/schema';
import { isRecordLike } from '../shared/objects';
import { isModelType } from '../types/model';
import { resolveType } from '../types/spec';
import type { Type, Union } from '../types/type';

/** The option of a union, or the subtype of a model, that a part of the document is. Undefined if it is none. */
export function optionFor(
  type: Type,
  wire: unknown,
  held: unknown,
  mode: Mode,
  call: Call,
): Type | undefined {
  if (type.wrapped) return type;
  if (type['~kind'] === 'nullable') return optionFor(type.parts![0]!, wire, held, mode, call);
  const union = isModelType(type)
    ? !type.exact && schemaFor(type.model).subtypes
    : type['~kind'] === 'union' && (type as Union);
  if (!union) return type;
  const option = choose(union, wire, held, mode, call);
  return option && optionFor(option, wire, held, mode, call);
}

function choose(union: Union, wire: unknown, held: unknown, mode: Mode, call: Call): Type | undefined {
  if (union.pick) return picked(union.pick, wire);
  const tag = mode.tagOf(union);
  if (tag && isRecordLike(wire))
    return call.attempt(() => tag.choose(wire, call), false).value as Type | undefined;
  // An edit keeps the option that the value had, unless it adds what only another option knows.
  const options = [...union.parts.filter((part) => part.is(held)), ...union.parts];
  const fits = (within: Mode) => (part: Type) =>
    call.attempt(() => within.readerOf(part)(wire, call, 0), false).failures === 0;
  return options.find(fits(mode.strict.with('unknownKeys', 'reject'))) ?? options.find(fits(mode.strict));
}

function picked(pick: NonNullable<Union['pick']>, wire: unknown): Type | undefined {
  let spec: unknown;
  try {
    spec = pick(wire);
  } catch {
    // The union's own reader meets the same, and reports it.
  }
  return spec ? resolveType(spec) : undefined;
}
