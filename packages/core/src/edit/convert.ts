import { applyHooks, hasHooks } from '../instance/accessors';
import { refusalFor } from '../issues/report';
import type { Call, CheckOptions } from '../plan/call';
import { usesPrivateState, type Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { isObject, remember, toRaw } from '../shared/objects';
import { access } from '../state/storage';
import { privateMembersOf } from './draft';
import { atomically, takeNotes, wayBack } from './revert';
import { reporting } from './verdict';
import { asItIs, attempt, fieldOf, isInPlace, located, runsSetter, valueIn, type Write } from './writes';

// The first step of an edit: its input goes through the `set` functions.

/**
 * Runs each `set` function once, and gives writes that need none. One that may use the instance gets the real one,
 * with the values before its own in place. Whatever it writes there is taken back unseen, and joins the writes.
 */
export function convert(instance: object, sent: readonly Write[], options: CheckOptions): readonly Write[] {
  if (!sent.some(hookedField)) return sent;
  if (!needsInstance(sent))
    return reporting(instance, options, (call) => sent.map((write) => convertOne(write, call)));

  const notes = takeNotes([instance, ...sent.map(({ target }) => target)], true);
  let writes: Write[] = [];
  const edit = (): Write[] => {
    const converted = reporting(instance, options, (call) =>
      sent.map((each) => {
        const isThere = each.isShown && isInPlace({ ...each, target: toRaw(each.target) });
        const write = convertOne(isThere ? { ...each, needs: 'setter' } : each, call);
        if (!runsSetter(write)) attempt([{ ...write, target: toRaw(write.target) }], false);
        return write;
      }),
    );
    const back = wayBack(notes);
    const byTarget = new Map<object, Write[]>();
    for (const write of converted) remember(byTarget, toRaw(write.target), () => []).push(write);
    const sideEffects = back.flatMap((write) => {
      const siblings = byTarget.get(write.target) ?? [];
      return siblings.some(({ place }) => place === write.place)
        ? []
        : { ...asItIs(write), at: siblings[0]?.at };
    });
    const final = ({ target, place }: Write): unknown => valueIn(toRaw(target), place);
    writes = [
      ...sideEffects,
      ...converted.map((write) => (runsSetter(write) ? write : { ...write, value: final(write) })),
    ];
    return back;
  };
  const outer = access.unseen;
  access.unseen = notes;
  try {
    atomically(instance, notes, edit);
  } finally {
    access.unseen = outer;
  }
  return writes;
}

function convertOne(write: Write, call: Call): Write {
  const [field, target] = [hookedField(write), toRaw(write.target)];
  const converted: Write = { ...write, needs: write.needs === 'hooks' ? 'setter' : write.needs };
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

/** What a `set` function writes to #private state cannot be taken back, so one that could is tried on a draft first. */
export function deferred(write: Write): Write {
  const field = hookedField(write);
  const mayWrite =
    field?.hooksSeeInstance &&
    (usesPrivateState(field.options.set) || privateMembersOf(schemaOfInstance(write.target)).length);
  return mayWrite ? { ...write, needs: 'both' } : write;
}
