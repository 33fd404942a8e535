import { NO_OPTIONS } from '../issues/errors';
import { beginCall, type Call } from '../plan/call';
import { modeFor, type ReaderCell, rootCell } from '../plan/mode';
import { pathIn, type Plan, planFor, type Step, valueAt } from '../plan/plan';
import { modelsIn } from '../schema/related';
import { assertContextKnown } from '../schema/view';
import { caches } from '../settings';
import { isPlain, type Members, remember } from '../shared/objects';
import { isModelInstance, isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { Infer, TypeSpec } from '../types/spec';
import { isKind, type Read, type Type } from '../types/type';
import type { InContext } from '../typing/contexts';
import { concludeStep } from '../validate/instance';
import { blankInstance, loadStep, mayHaveExtras, readExtras } from './instance';
import { LoadMode } from './mode';
import { loadMode, type LoadOptions } from './options';
import { prepare } from './text';

/** Whether `parse` would accept the input. It makes an instance only for a default, or for a function that is handed one. */
export function is<const S extends TypeSpec, const Given = unknown>(
  spec: S,
  input: unknown,
  options?: InContext<LoadOptions, Infer<S>, Given>,
): boolean;
export function is(spec: TypeSpec, input: unknown, options: LoadOptions = NO_OPTIONS): boolean {
  const cell = rootCell(spec, loadMode(options, undefined, judgeMode()));
  return cell.direct?.(input, options) !== undefined || isAccepted(cell, input, options);
}

function isAccepted({ read, mode }: ReaderCell, input: unknown, options: LoadOptions): boolean {
  const call = beginCall(options);
  call.walk(read, prepare(input, mode, call));
  if (call.release()) return true;
  assertContextKnown(call);
  return call.failures === 0;
}

function judgeMode(): LoadMode {
  return (caches.judgeMode ??= modeFor(JudgeMode, { source: 'json', onlyJudges: true })) as LoadMode;
}

/** A load that reports what any other would, and leaves the input in the place of each instance. */
class JudgeMode extends LoadMode {
  protected override readonly fieldsReader = judged;

  private get usual(): LoadMode {
    return modeFor(LoadMode, { ...this.settings, onlyJudges: undefined }, this.family);
  }

  /** What the user's code will look at is read by the usual load, with all that is in it. */
  protected override createCell(type: Type): ReaderCell {
    const { usual } = this;
    const isSeen = isModelType(type) ? needsInstance(planFor(usual, type.model)) : isKind(type, 'codec');
    return isSeen || type.wrapped
      ? remember(this.cells, type, () => usual.cellOf(type))
      : super.createCell(type);
  }

  /** So is an instance in the input, whose class may have more rules than the declared one. */
  protected override interpret(type: Type): Read {
    const { usual } = this;
    const judge = super.interpret(type);
    return isModelType(type)
      ? (value, call, depth) => (isModelInstance(value) ? usual.readerOf(type) : judge)(value, call, depth)
      : judge;
  }
}

function judged(plan: Plan): Read {
  return (input, call, depth) => judgeInput(plan, input as Members, call as Call, depth);
}

function needsInstance({ schema, steps, hasLateRules }: Plan): boolean {
  return (
    hasLateRules ||
    schema.hasConstruct ||
    steps.some((step) => step.field.isConverting || step.decode || judgesInstances(step))
  );
}

/** A rule such as `minLength` finds the same in a list of inputs as in one of instances. */
function judgesInstances({ type, rules }: Step): boolean {
  const isList = isKind(withoutNull(type), 'list');
  return rules.some((rule) => !(isList && rule.isShallow)) && modelsIn(type).length > 0;
}

function judgeInput(plan: Plan, input: Members, call: Call, depth: number): unknown {
  if (!call.enter(depth)) return input;
  const isDirect = !plan.mode.isText && isPlain(input);
  let blank: Members | undefined;
  for (const step of plan.steps) {
    const { key } = step;
    const given = isDirect && key !== undefined && Object.hasOwn(input, key) ? input[key] : undefined;
    if (given === undefined) blank = judgeStep(plan, step, input, blank, call, depth);
    else judgeValue(step, given, step.keyPath, call, depth);
  }
  if (mayHaveExtras(plan, input)) readExtras(plan, input, call, depth);
  return input;
}

function judgeValue(step: Step, given: unknown, path: readonly string[], call: Call, depth: number): void {
  const mark = call.count;
  concludeStep(step, step.isReady?.(given) ? given : step.read(given, call, depth + 1), call, mark, path);
}

/** Only an instance shows the default of an absent field. Gives the one that has been made for that, if any. */
export function judgeStep(
  plan: Plan,
  step: Step,
  input: Members,
  blank: Members | undefined,
  call: Call,
  depth: number,
): Members | undefined {
  const path = pathIn(input, step, step.mode);
  const given = valueAt(input, path, step.mode, step);
  if (given === undefined || (given === null && step.mode.hasBlanks))
    loadStep(plan, step, input, (blank ??= blankInstance(plan)), call, depth);
  else judgeValue(step, given, path, call, depth);
  return blank;
}
