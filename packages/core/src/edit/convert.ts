import { applyHooks, hasHooks } from '../instance/accessors';
import { refusalFor } from '../issues/report';
import type { Call, CheckOptions } from '../plan/call';
import { usesPrivateState, type Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { isObject, remember, toRaw } from '../shared/objects';
import { privateMembersOf } from './draft';
import { effectsOf } from './revert';
import { reporting } from './verdict';
import { attempt, fieldOf, isInPlace, located, runsSetter, valueIn, type Write } from './writes';

// The first step of an edit: its input goes through the `set` functions.

/**
 * Runs each `set` function once, and gives writes that need none. One that may use the instance gets the real one,
 * with the values before its own in place. Whatever it writes there is taken back unseen, and joins the writes.
 */
export function convert(instance: object, sent: readonly Write[], options: CheckOptions): readonly Write[] {
  if (!sent.some(hookedField)) return sent;
  if (!needsInstance(sent))
    return reporting(instance, options, (call) => sent.map((write) => convertOne(write, call)));

  let writes: Write[] = [];
  const effects = effectsOf([instance, ...sent.map(({ target }) => target)], () => {
    const converted = reporting(instance, options, (call) =>
      sent.map((each) => {
        const isThere = each.isShown && isInPlace({ ...each, target: toRaw(each.target) });
        const write = convertOne(isThere ? { ...each, needs: 'setter' } : each, call);
        if (!runsSetter(write)) attempt([{ ...write, target: toRaw(write.target) }], false);
        return write;
      }),
    );
    const final = ({ target, place }: Write): unknown => valueIn(toRaw(target), place);
    writes = converted.map((write) => (runsSetter(write) ? write : { ...write, value: final(write) }));
  });
  const byTarget = new Map<object, Write[]>();
  for (const write of writes) remember(byTarget, toRaw(write.target), () => []).push(write);
  const sideEffects = effects.flatMap((effect) => {
    const siblings = byTarget.get(effect.target) ?? [];
    return siblings.some(({ place }) => place === effect.place) ? [] : { ...effect, at: siblings[0]?.at };
  });
  return [...sideEffects, ...writes];
}

function convertOne(write: Write, call: Call): Write {
  const [field, target] = [hookedField(write), toRaw(write.target)];
  const converted: Write = { ...write, needs: write.needs && 'setter' };
  try {
    return field
      ? {
          ...converted,
          value: applyHooks(target, schemaOfInstance(target), field, write.value),
          check: undefined,
        }
      : converted;
  } catch (error) {
    call.refuse(located(refusalFor(error, write.value), write));
    return converted;
  }
}

/** The field whose `set` functions a write has yet to go through. They expect its type. */
function hookedField(write: Write): Field | undefined {
  const field = fieldOf(write);
  const isHooked =
    write.needs === 'hooks' && field?.isConverting && hasHooks(schemaOfInstance(write.target), field);
  return isHooked && field.type.is(write.value) ? field : undefined;
}

/** Whether a `set` function could see more than its value as it is now: the instance, or an item that is to be edited. */
export function needsInstance(writes: readonly Write[]): boolean {
  const editsInside = writes.some(({ at }) => at?.path.length);
  return writes.some((write) => {
    const field = hookedField(write);
    return field && (field.hooksSeeInstance || (editsInside && isObject(write.value)));
  });
}

/** Whether a `set` function could write #private state, which cannot be taken back. */
export function mayWritePrivately(write: Write): boolean {
  const field = hookedField(write);
  if (!field?.hooksSeeInstance) return false;
  return usesPrivateState(field.options.set) || privateMembersOf(schemaOfInstance(write.target)).length > 0;
}
