import { presetValue } from '../instance/construct';
import { errorFromRule } from '../issues/errors';
import { blankInstance, loadStep, readExtras, readOtherKeys, storeValue } from '../load/instance';
import { judgeStep } from '../load/is';
import { castAssigned } from '../load/mode';
import { type Mode, takesAllDefaults } from '../plan/mode';
import { typeIn, type Plan, type Step } from '../plan/plan';
import type { Outcome, Rule } from '../rules/rule';
import { access, isReadPlainly, reachesOthers } from '../state/storage';
import { withoutNull } from '../types/nullable';
import { isBlank, type Read } from '../types/type';
import { applyLateRules, checkStep, concludeStep } from '../validate/instance';
import { MOST_COMPARED, type Program, ReadProgram, literal } from './program';

/** Code that checks an instance of exactly the plan's class. */
export function generateCheck(plan: Plan, slow: Read): Read | undefined {
  const program = new ReadProgram(plan.mode, slow);
  const model = program.name(plan.schema.model);
  const prototype = program.name(plan.schema.model.prototype);
  return program.finish(
    'generatedCheck',
    `if(input?.constructor!==${model}||Object.getPrototypeOf(input)!==${prototype}||depth>=call.maxDepth)
      return ${program.name(slow)}(input,call,depth);
    ${plan.holdsObjects ? 'const token=call.open(input);if(token<0)return input;' : ''}
    ${program.noteView(plan)}
    const instance=input,start=call.count;
    let mark;
    ${plan.steps.map((step) => checkStatement(program, step)).join('\n')}
    ${lateRules(program, plan, 'undefined')}
    ${plan.holdsObjects ? 'call.close(token);' : ''}
    return input`,
  );
}

function checkStatement(program: ReadProgram, step: Step): string {
  const { field, mode } = step;
  const interpret = `${program.name(checkStep)}(${program.name(step)},instance,call,depth);`;
  // A getter of the class runs once, and a field that rejects assignments may have issues of its own.
  if (!isReadPlainly(field) || field.hasOwnAccessors || field.options.reject) return interpret;
  const read = `value=instance[${literal(field.name)}];`;
  const allowed = [step.optional && 'value!==undefined', field.nullable && 'value!==null'].filter(Boolean);
  const otherwise =
    allowed.length && program.skipsEmpty(step) ? `if(${allowed.join('&&')})${interpret}` : interpret;
  const fits = program.fits(withoutNull(typeIn(step, mode)), 'value', mode);
  if (fits) return `${read}if(!(${fits}${program.passes(step)})){${otherwise}}`;
  return `${read}if(value!==undefined&&value!==null){
      mark=call.count;
      ${program.name(step.read)}(value,call,depth+1);
      if(!(call.count===mark${program.passes(step)}))${program.name(concludeStep)}(${program.name(step)},value,call,mark);
    }else{${otherwise}}`;
}

/** Code that loads a plain object into a new instance, or only judges it. */
export function generateLoad(plan: Plan, slow: Read): Read | undefined {
  const program = new ReadProgram(plan.mode, slow);
  const { onlyJudges } = plan.mode.settings;
  const blank =
    onlyJudges && program.define(`()=>{let instance;${construction(program, plan)}return instance}`);
  const others = onlyJudges
    ? `${program.name(readExtras)}(${program.name(plan)},input,call,depth);`
    : `${program.name(readOtherKeys)}(${program.name(plan)},input,instance,call,depth);`;
  return program.finish(
    'generatedRead',
    `if(!(${program.isPlainInput(plan, 'input')}&&depth<call.maxDepth))return ${program.name(slow)}(input,call,depth);
    ${program.noteView(plan)}
    const start=call.count;
    let instance,given,mark;
    ${blank ? '' : construction(program, plan)}
    ${plan.steps.map((step) => loadStatement(program, plan, step, blank)).join('\n')}
    ${plan.readsOtherKeys ? `for(const key in input)if(${isOtherKey(program, plan)}){${others}break}` : ''}
    ${lateRules(program, plan, 'input')}
    return ${blank ? 'input' : 'instance'}`,
  );
}

/** A condition: no step reads `key`. */
export function isOtherKey(program: Program, { keys }: Plan): string {
  if (keys.size > MOST_COMPARED) return `!${program.name(keys)}.has(key)`;
  return ['true', ...Array.from(keys, (key) => `key!==${literal(key)}`)].join('&&');
}

/** Statements that leave a new instance, with its defaults, in `instance`. */
export function construction(program: Program, plan: Plan): string {
  const { schema, mode } = plan;
  const isSimple = takesAllDefaults(mode) && !schema.extensions.length && schema.isPlain;
  const interpret = `instance=${program.name(blankInstance)}(${program.name(plan)});`;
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
        ? `${program.name(presetValue)}(${preset},instance,${program.name(field)},${program.name(castAssigned)})`
        : preset;
    return `if(instance[${literal(name)}]===undefined)instance[${literal(name)}]=${value};`;
  });
  // The first instance shows whether the class can be built this way. A bare `new` must not find the mark of one with defaults.
  return `if(${program.name(schema.memo)}.isFillable!==true)${interpret}
    else{${flags}.plain=${model};instance=${run};${defaults.length ? `${flags}.plain=undefined;` : ''}${defaults.join('')}}`;
}

/** A condition: a variable holds something for a type to read. */
export function isGiven(program: Program, variable: string, { isText }: Mode): string {
  return `${variable}!==undefined&&${variable}!==null${isText ? `&&!${program.name(isBlank)}(${variable})` : ''}`;
}

/** Statements that load one field. Given `blank`, a function that makes an instance, they only judge it. */
function loadStatement(program: ReadProgram, plan: Plan, step: Step, blank: string | undefined): string {
  const { field, mode, key } = step;
  const where = `${program.name(plan)},${program.name(step)}`;
  const interpret = `${blank ? `instance=${program.name(judgeStep)}` : program.name(loadStep)}(${where},input,instance,call,depth);`;
  if (key === undefined || reachesOthers(field)) return interpret;

  const target = `${blank ? `(instance??=${blank}())` : 'instance'}[${literal(field.name)}]`;
  const store = blank ? '' : `${target}=`;
  const base = withoutNull(step.type);
  const passes = program.passes(step);
  const skipsEmpty = field.isPlain && program.skipsEmpty(step);
  const isThere = isGiven(program, 'given', mode);
  // A default is checked like any other value.
  const isStored = field.isPlain && field.isTyped && program.fits(base, 'value', mode.held);
  const settled = [step.optional && skipsEmpty && 'value===undefined', isStored && isStored + passes].filter(
    Boolean,
  );
  const otherwise = [
    field.nullable && skipsEmpty ? `if(given===null)${store}null;else ` : '',
    settled.length ? `if(given!==undefined||(value=${target},!(${settled.join('||')})))` : '',
    interpret,
  ].join('');

  const read = `value=given=input[${literal(key)}];`;
  const fits = field.isPlain && program.fits(base, 'value', mode);
  if (fits)
    return `${read}if(${mode.isText ? `${isThere}&&` : ''}${fits}${passes})${store}value;else ${otherwise}`;
  const value =
    step.nested === false
      ? `${program.name(step.read)}(given,call,depth+1)`
      : program.read(base, 'given', mode);
  return `${read}if(${isThere}){
      mark=call.count;
      ${field.isPlain || blank ? `${store}value=${value}` : `value=${program.name(storeValue)}(${where},instance,${value},call,depth,mark)`};
      if(!(call.count===mark${passes && `&&value!=null${passes}`}))
        ${program.name(concludeStep)}(${program.name(step)},value,call,mark${mode.isWire ? '' : `,${program.name(step.keyPath)}`});
    }else ${otherwise}`;
}

/**
 * Statements that run the second round on `instance`. While every rule passes, they run it here. At the first
 * that does not, the interpreter takes over with a plan of what is left, in which that rule has answered.
 */
function lateRules(program: ReadProgram, plan: Plan, input: string): string {
  if (!plan.hasLateRules) return '';
  const { lateSlots, modelRules } = plan;
  const interpret = (rest: string): string =>
    `${program.name(applyLateRules)}(${rest},instance,call,start,${input});`;
  const groups = [...lateSlots, { field: undefined, rules: modelRules, isRelaxed: false }];
  // The interpreter reads a getter once, and knows what to do with a promise.
  const isSimple = groups.every(
    ({ field, rules }) =>
      !(field && (field.computed || !isReadPlainly(field))) && !rules.some((rule) => rule.isAsync),
  );
  if (!isSimple) return interpret(program.name(plan));

  const statements = groups.map(({ field, rules, isRelaxed }, group) => {
    const scope = `field:${program.name(field?.name)},services:call.options.services,context:${program.name(plan.view.context)}`;
    const tests = rules.map((rule, index) => {
      const { fast } = rule.run;
      const fails = rule.test
        ? `!${program.name(rule.test)}(value)`
        : fast
          ? `(answer=${program.name(fast.check)}(value,instance,{${scope}}))!==true&&answer!==undefined`
          : `(answer=${program.name(rule)}.run(value,{${scope},instance,onAsync:call.onAsync,issueLimit:call.issueLimit})).length!==0`;
      const applies = !rule.always ? 'value!=null&&' : isRelaxed ? 'value!==undefined&&' : '';
      const rest = (answer: unknown): Plan => remainder(plan, group, index, answered(rule, answer));
      return `if(${applies}${fails}){rest=${program.name(rest)};break rules}`;
    });
    return `value=instance${field ? `[${literal(field.name)}]` : ''};${tests.join('')}`;
  });
  return `if(call.count===0){
      let answer,rest;
      rules:try{${statements.join('\n')}}catch(error){throw ${program.name(errorFromRule)}(error)}
      if(rest!==undefined)${interpret('rest(answer)')}
    }else ${interpret(program.name(plan))}`;
}

/** A rule that gives the answer which it has given once, without running again. */
function answered(rule: Rule, answer: unknown): Rule {
  return rule.test ? rule : { ...rule, run: () => rule.run.fast?.outcomeOf(answer) ?? (answer as Outcome) };
}

function remainder(plan: Plan, group: number, index: number, first: Rule): Plan {
  const [slot, ...others] = plan.lateSlots.slice(group);
  const rules = [first, ...(slot?.rules ?? plan.modelRules).slice(index + 1)];
  return slot
    ? { ...plan, lateSlots: [{ ...slot, rules }, ...others] }
    : { ...plan, lateSlots: [], modelRules: rules };
}
