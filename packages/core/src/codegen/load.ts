import type { Call } from '../plan/call';
import { takesAllDefaults } from '../plan/mode';
import type { Plan } from '../plan/plan';
import type { Step } from '../plan/step';
import type { Field } from '../schema/field';
import { literal } from '../shared/literal';
import type { Members } from '../shared/objects';
import { access } from '../state/storage';
import { withoutNull } from '../types/nullable';
import { isBlank, type Read } from '../types/type';
import type { CheckSteps } from './check';
import { lateRules } from './late-rules';
import { ReadProgram } from './read-program';

/** The steps of the interpreter that a generated load hands over to. */
export interface LoadSteps extends Omit<CheckSteps, 'checkStep'> {
  blankInstance(plan: Plan): Members;
  loadStep(plan: Plan, step: Step, input: Members, instance: Members, call: Call, depth: number): void;
  storeValue(
    plan: Plan,
    step: Step,
    instance: Members,
    value: unknown,
    call: Call,
    depth: number,
    mark: number,
  ): unknown;
  readOtherKeys(plan: Plan, input: Members, instance: Members, call: Call, depth: number): void;
  presetValue(preset: unknown, instance: object, field: Field): unknown;
}

/** Up to this many comparisons are faster than a look-up in a Set. */
const MOST_COMPARED = 16;

/** Code that loads a plain object into a new instance. */
export function generateLoad(plan: Plan, slow: Read, interpreter: LoadSteps): Read | undefined {
  const program = new ReadProgram(plan.mode, slow);
  const { steps } = plan;
  const keys = steps.flatMap(({ field, key }) =>
    key === undefined ? [] : field.isPlain ? [key, field.name] : [key],
  );
  const others = `${program.name(interpreter.readOtherKeys)}(${program.name(plan)},input,instance,call,depth);`;
  return program.finish(
    'generatedRead',
    `if(!(${program.isPlainInput(keys)}&&depth<call.maxDepth))return ${program.name(slow)}(input,call,depth);
    ${program.noteView(plan)}
    const start=call.count;
    let instance,given,mark;
    ${construction(program, plan, interpreter)}
    ${steps.map((step) => statement(program, plan, step, interpreter)).join('\n')}
    ${plan.readsOtherKeys ? `for(const key in input)if(${isOtherKey(program, plan)}){${others}break}` : ''}
    ${lateRules(program, plan, interpreter.applyLateRules, 'input')}
    return instance`,
  );
}

function isOtherKey(program: ReadProgram, { steps, mode }: Plan): string {
  const keys = steps.map(({ field, paths }) => (mode.isWire ? paths[0]![0]! : field.name));
  if (keys.length > MOST_COMPARED) return `!${program.name(new Set(keys))}.has(key)`;
  return ['true', ...keys.map((key) => `key!==${literal(key)}`)].join('&&');
}

/** Statements that leave a new instance, with its defaults, in `instance`. */
function construction(program: ReadProgram, plan: Plan, interpreter: LoadSteps): string {
  const { schema, mode } = plan;
  const isSimple = takesAllDefaults(mode) && !schema.extensions.length && schema.isPlain;
  const interpret = `instance=${program.name(interpreter.blankInstance)}(${program.name(plan)});`;
  if (!isSimple) return interpret;

  const [model, flags] = [program.name(schema.model), program.name(access)];
  // Handed a rest parameter, and only then, the compiler turns `Reflect.construct` into a call that it can inline.
  const run =
    schema.builder === schema.model
      ? `new ${model}()`
      : `((...none)=>Reflect.construct(${program.name(schema.builder)},none,${model}))()`;
  const defaults = schema.unset.map((field) => {
    const { name, options } = field;
    const preset = program.name(options.default);
    const value =
      Object(options.default) === options.default
        ? `${program.name(interpreter.presetValue)}(${preset},instance,${program.name(field)})`
        : preset;
    return `if(instance[${literal(name)}]===undefined)instance[${literal(name)}]=${value};`;
  });
  // The first instance shows whether the class can be built this way. A bare `new` must not find the mark of one with defaults.
  return `if(${program.name(schema.memo)}.isFillable!==true)${interpret}
    else{${flags}.plain=${model};instance=${run};${defaults.length ? `${flags}.plain=undefined;` : ''}${defaults.join('')}}`;
}

/** Statements that load one field. */
function statement(program: ReadProgram, plan: Plan, step: Step, interpreter: LoadSteps): string {
  const { field, mode, key } = step;
  const where = `${program.name(plan)},${program.name(step)}`;
  const interpret = `${program.name(interpreter.loadStep)}(${where},input,instance,call,depth);`;
  if (key === undefined || field.isConverting) return interpret;

  const target = `instance[${literal(field.name)}]`;
  const base = withoutNull(field.type);
  const passes = program.passes(step);
  const skipsEmpty = field.isPlain && program.skipsEmpty(step);
  const isGiven = `given!==undefined&&given!==null${mode.isText ? `&&!${program.name(isBlank)}(given)` : ''}`;
  // A default is checked like any other value.
  const isStored = field.isPlain && field.isTyped && base.inlineRead?.('value', mode.held, program);
  const settled = [step.optional && skipsEmpty && 'value===undefined', isStored && isStored + passes].filter(
    Boolean,
  );
  const otherwise = [
    field.nullable && skipsEmpty ? `if(given===null)${target}=null;else ` : '',
    settled.length ? `if(given!==undefined||(value=${target},!(${settled.join('||')})))` : '',
    interpret,
  ].join('');

  const read = `value=given=input[${literal(key)}];`;
  const fits = field.isPlain && base.inlineRead?.('value', mode, program);
  if (fits)
    return `${read}if(${mode.isText ? `${isGiven}&&` : ''}${fits}${passes})${target}=value;else ${otherwise}`;
  const value =
    step.nested === false
      ? `${program.name(step.read)}(given,call,depth+1)`
      : program.read(base, 'given', mode);
  return `${read}if(${isGiven}){
      mark=call.count;
      ${field.isPlain ? `${target}=value=${value}` : `value=${program.name(interpreter.storeValue)}(${where},instance,${value},call,depth,mark)`};
      if(!(call.count===mark${passes && `&&value!=null${passes}`}))
        ${program.name(interpreter.concludeStep)}(${program.name(step)},value,call,mark${mode.isWire ? '' : `,${program.name(step.keyPath)}`});
    }else ${otherwise}`;
}
