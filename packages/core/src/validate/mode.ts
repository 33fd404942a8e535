import type { Call } from '../plan/call';
import { Mode, modeFor } from '../plan/mode';
import { planFor } from '../plan/plan';
import { schemaFor } from '../schema/schema';
import { caches } from '../settings';
import { classOf, type Class } from '../shared/objects';
import { modelType } from '../types/model';
import { mismatch, type Read } from '../types/type';
import { checkInstance } from './instance';

/** Checking is reading the values that an instance holds. Loading is the same with more to do at each model. */
export class CheckMode extends Mode {
  private heldMode: CheckMode | undefined = undefined;

  get held(): CheckMode {
    const { context, rules, codegen } = this.settings;
    return (this.heldMode ??=
      this.source === 'held'
        ? this
        : modeFor(CheckMode, { source: 'held', context, rules, codegen }, this.family));
  }

  modelReader(model: Class, _exact: boolean): Read {
    return (value, call, depth) => {
      if (!(value instanceof model))
        return mismatch(modelType(model), value, this, call, `as an instance of ${schemaFor(model).name}`);
      if (classOf(value) !== model) return this.readerOf(modelType(classOf(value)))(value, call, depth);
      checkInstance(planFor(this, model), value, call as Call, depth);
      return value;
    };
  }
}

/** The mode that checks instances in a context. */
export function checkMode(context?: string): CheckMode {
  const mode = (caches.heldMode ??= modeFor(CheckMode, { source: 'held' })) as CheckMode;
  return context === undefined ? mode : mode.with('context', context);
}
