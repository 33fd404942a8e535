import type { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import { type Step, typeIn } from '../plan/step';
import { literal } from '../shared/literal';
import { isReadPlainly } from '../state/storage';
import { withoutNull } from '../types/nullable';
import type { Read } from '../types/type';
import { type ApplyLateRules, lateRules } from './late-rules';
import { ReadProgram } from './read-program';

/** The steps of the interpreter that a generated check hands over to. */
export interface CheckSteps {
  checkStep(step: Step, instance: object, call: Call, depth: number): void;
  concludeStep(step: Step, value: unknown, call: Call, mark: number): void;
  applyLateRules: ApplyLateRules;
}

/** Code that checks an instance of exactly the plan's class. */
export function generateCheck(plan: Plan, slow: Read, interpreter: CheckSteps): Read | undefined {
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
    ${plan.steps.map((step) => statement(program, step, interpreter)).join('\n')}
    ${lateRules(program, plan, interpreter.applyLateRules, 'undefined')}
    ${plan.holdsObjects ? 'call.close(token);' : ''}
    return input`,
  );
}

function statement(program: ReadProgram, step: Step, interpreter: CheckSteps): string {
  const { field, mode } = step;
  const interpret = `${program.name(interpreter.checkStep)}(${program.name(step)},instance,call,depth);`;
  // A getter of the class runs once, and a field that rejects assignments may have issues of its own.
  if (!isReadPlainly(field) || field.hasOwnAccessors || field.options.reject) return interpret;
  const read = `value=instance[${literal(field.name)}];`;
  const allowed = [step.optional && 'value!==undefined', field.nullable && 'value!==null'].filter(Boolean);
  const otherwise =
    allowed.length && program.skipsEmpty(step) ? `if(${allowed.join('&&')})${interpret}` : interpret;
  const fits = withoutNull(typeIn(step, mode)).inlineRead?.('value', mode, program);
  if (fits) return `${read}if(!(${fits}${program.passes(step)})){${otherwise}}`;
  return `${read}if(value!==undefined&&value!==null){
      mark=call.count;
      ${program.name(step.read)}(value,call,depth+1);
      if(!(call.count===mark${program.passes(step)}))${program.name(interpreter.concludeStep)}(${program.name(step)},value,call,mark);
    }else{${otherwise}}`;
}
