import type { Direct, Mode } from '../plan/mode';
import { type Plan, planFor, type Step } from '../plan/plan';
import { isNestedName } from '../schema/field';
import { config } from '../settings';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { Type } from '../types/type';
import { InputProgram, literal } from './program';
import { construction, isOtherKey } from './read';

// Beginning and ending a call takes a third of the time of a small load. So a model of a fixed shape also gets code
// that needs no call: it tests the whole input with pure tests, and only then builds.

/** A larger model gains too little, and this ends one that holds itself. */
const MOST_FIELDS = 24;

class DirectProgram extends InputProgram {
  /** Statements that leave the function unless the input is plainly good, and those that then build. */
  readonly tests: string[] = [];
  readonly builds: string[] = [];
  deepest = 0;
  private fields = 0;

  /** Adds the code for a model whose input is in a variable. Gives the variable of its instance, if it can have such code. */
  addModel(type: Type, mode: Mode, input: string, depth: number): string | undefined {
    const plan = fixedPlanOf(type, mode);
    if (!plan) return undefined;
    const instance = `${input}Instance`;
    this.deepest = Math.max(this.deepest, depth);
    this.tests.push(`if(!(${this.isPlainInput(plan, input)}))return;`, this.otherKeysTest(plan, input));
    this.builds.push(`${construction(this, plan)}const ${instance}=instance;`);
    for (const step of plan.steps) {
      const value = this.addStep(step, input, depth);
      if (!value) return undefined;
      this.builds.push(`${instance}[${literal(step.field.name)}]=${value};`);
    }
    return instance;
  }

  private addStep(step: Step, input: string, depth: number): string | undefined {
    const { key, mode, field } = step;
    if (key === undefined || step.nested === false || ++this.fields > MOST_FIELDS) return undefined;
    const value = `v${this.fields}`;
    const base = withoutNull(step.type);
    this.tests.push(`let ${value}=${input}[${literal(key)}];`);
    const fits = this.takes(base, value, mode);
    // A rule on a nested model would need its instance.
    if (!fits) return step.rules.length ? undefined : this.addModel(base, mode, value, depth + 1);
    const isNull = field.nullable && this.skipsEmpty(step) ? `${value}===null||` : '';
    this.tests.push(`if(!(${isNull}${fits}${this.passes(step, value)}))return;`);
    return value;
  }

  /** In a query, a name with brackets may be meant for one of the fields. */
  private otherKeysTest(plan: Plan, input: string): string {
    if (!plan.readsOtherKeys && !plan.mode.isText) return '';
    const matters = plan.readsOtherKeys ? '' : `&&${this.name(isNestedName)}(key)`;
    return `for(const key in ${input})if(${isOtherKey(this, plan)}${matters})return;`;
  }
}

/** The plan of a model that is loaded by its constructor and plain assignments, with nothing before or after. */
function fixedPlanOf(type: Type, mode: Mode): Plan | undefined {
  if (!isModelType(type) || type.wrapped) return undefined;
  const plan = planFor(mode, type.model);
  const { isPlain, needsSetup, hasConstruct, version, subtypes } = plan.schema;
  const isBare = isPlain && !(needsSetup || hasConstruct || version || (subtypes && !type.exact));
  return isBare && !plan.hasLateRules ? plan : undefined;
}

export function generateDirect(type: Type, mode: Mode): Direct | undefined {
  if (!fixedPlanOf(type, mode)?.view.knowsContext) return undefined;
  const program = new DirectProgram();
  const instance = program.addModel(type, mode, 'input', 0);
  if (!instance) return undefined;
  return program.build(`function generatedReadDirectly(input,options){
    let number;
    if(options.limits!==undefined||${program.name(config)}.limits.depth<=${program.deepest})return;
    ${program.tests.join('\n')}
    ${mode.settings.onlyJudges ? 'return input' : `let instance;${program.builds.join('\n')}return ${instance}`}}`);
}
