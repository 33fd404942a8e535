import { errorFromRule } from '../issues/errors';
import type { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import type { Outcome, Rule } from '../rules/rule';
import { literal } from '../shared/literal';
import { isReadPlainly } from '../state/storage';
import type { ReadProgram } from './read-program';

/** The interpreter's second round. */
export type ApplyLateRules = (
  plan: Plan,
  instance: object,
  call: Call,
  start: number,
  input?: object,
) => void;

/**
 * Statements that run the second round on `instance`. While every rule passes, they run it here. At the first
 * that does not, the interpreter takes over with a plan of what is left, in which that rule has answered.
 */
export function lateRules(program: ReadProgram, plan: Plan, apply: ApplyLateRules, input: string): string {
  if (!plan.hasLateRules) return '';
  const { lateSlots, modelRules } = plan;
  const interpret = (rest: string): string => `${program.name(apply)}(${rest},instance,call,start,${input});`;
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
