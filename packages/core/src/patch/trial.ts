import { cloneValue } from '../construct/construct';
import { factoryOf } from '../construct/factory';
import { ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { Call, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { planFor } from '../plan/plan';
import { schemaOfInstance } from '../schema/schema';
import { noteView } from '../schema/view';
import { classOf, isObject } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { INITIAL, storedValue } from '../state/access';
import { modelType } from '../types/model';
import type { Read } from '../types/type';
import { checkStep, concludeStep } from '../validate/instance';
import { applyLateRules } from '../validate/late-rules';
import { checkMode } from '../validate/mode';
import { applyChanges } from './apply';
import { Changes } from './changes';
import { deepCopy, fillForTrial, shallowCopy } from '../construct/working-copy';
import { isHeldElsewhere, runsSetter, touchedBy } from './reach';

// A patch is tried on a copy, so that nobody sees its changes until they are known to be good.

/** The instance with the changes and without them, each as a check that can be run. */
interface Trial {
  after(onAsync?: 'await'): Call;
  before(onAsync?: 'await'): Call;
}

/** Throws the issues that changes would bring to an instance. */
export function tryOut(instance: object, changes: Changes, options: CheckOptions): void {
  const { after, before } = prepareTrial(instance, changes, options);
  const issues = after().issues();
  if (issues.length) refuseNew(instance, changes, issues, before().issues());
}

/** `tryOut`, with async rules. */
export async function tryOutAsync(instance: object, changes: Changes, options: CheckOptions): Promise<void> {
  const { after, before } = prepareTrial(instance, changes, options);
  const settled = async (call: Call): Promise<Issue[]> => (await call.settle(), call.issues());
  const issues = await settled(after('await'));
  if (issues.length) refuseNew(instance, changes, issues, await settled(before('await')));
}

/**
 * Only the touched instances are copied and checked, unless the changes could show anywhere else. A call with
 * limits of its own holds all of the instance to them.
 */
function prepareTrial(instance: object, changes: Changes, options: CheckOptions): Trial {
  const touched = touchedBy(instance, changes);
  const isWide =
    options.limits !== undefined ||
    runsSetter(changes) ||
    [...touched].map(schemaOfInstance).some((each) => each.startWatching ?? each.factory) ||
    isHeldElsewhere(instance, touched);
  const copies = new Map<object, object>();
  const copy = isWide ? deepCopy(instance, copies, fillForTrial) : shallowCopy(toRaw(instance), touched);
  applyChanges(copy, changes, INITIAL, options, (value) => cloneValue(value, copies, fillForTrial));

  const mode = checkMode(options.context);
  const schema = schemaOfInstance(instance);
  const checker =
    (value: object): Trial['after'] =>
    (onAsync) => {
      const checkAll: Read = (_, call, depth) => {
        mode.readerOf(modelType(schema.model))(value, call, depth);
        // A root is edited in place, so its constructor is asked whether it would accept the result.
        if (!call.failures) factoryOf(schema)?.build(schema, value, call);
      };
      const run = (check: Read): Call => {
        const call = new Call(options, onAsync);
        call.walk(check, value);
        return call;
      };
      try {
        return run(isWide ? checkAll : (_, call) => checkTouched(value, changes, mode, call as Call, 0));
      } catch (error) {
        // A rule may have stumbled over a bad value that the patch leaves alone. A whole check finds that, and excuses it.
        if (isWide) throw error;
        return run(checkAll);
      }
    };
  return { after: checker(copy), before: checker(instance) };
}

/** Checks what was sent and what could depend on it. */
function checkTouched(instance: object, { values }: Changes, mode: Mode, call: Call, depth: number): void {
  const plan = planFor(mode, classOf(instance));
  noteView(call, plan.view);
  const start = call.count;
  for (const step of plan.steps) {
    const change = values.get(step.field.name);
    const value = storedValue(instance, step.field);
    if (change instanceof Changes && step.nested !== false) {
      const mark = call.count;
      checkTouched(value as object, change, step.mode, call, depth + 1);
      concludeStep(step, value, call, mark);
    } else if (values.has(step.field.name) || !isObject(value) || !step.field.type.is(value)) {
      checkStep(step, instance, call, depth);
    }
  }
  if (plan.hasLateRules) applyLateRules(plan, instance, call, start);
}

/** An issue that the instance already has is let through, unless it is in a value that was sent. */
function refuseNew(instance: object, changes: Changes, issues: Issue[], known: Issue[]): void {
  const identify = ({ code, path, message }: Issue): string => JSON.stringify([code, path, message]);
  // Past a limit, nobody knows whether the issues that were left out are new.
  const old = new Set(
    known.filter(({ code }) => code !== 'tooManyIssues' && code !== 'tooDeep').map(identify),
  );
  const blocking = issues.filter((issue) => !old.has(identify(issue)) || isSentAt(changes, issue.path));
  if (blocking.length) throw new ValidationError(blocking, schemaOfInstance(instance).name);
}

function isSentAt({ values }: Changes, [key, ...rest]: Issue['path']): boolean {
  const value = values.get(key as string);
  return value instanceof Changes ? isSentAt(value, rest) : values.has(key as string);
}
