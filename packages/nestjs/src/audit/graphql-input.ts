import { isModel, schemaOf, type FieldInfo, type Type } from 'entt-models';
import { droppedModelOf } from '../bridge';
import { matchOf, type Match } from '../graphql/input';
import { kindOf, named, type GraphqlMember } from '../graphql/schema';
import { fieldNamed, itemTypeOf, modelsOf, rulesOf, typeOf } from '../models';
import { emptiesCustomParameters } from '../peers/nest';
import type { Binding } from '../request/read-bound';
import { remember, type Class } from '../shared';
import { fatal, warning, type Fault } from './findings';

/** GraphQL builds its schema from a parameter's type, so the module cannot hide that from other pipes. */
export const EMPTIED: Fault = {
  ...fatal(
    'a ValidationPipe with both whitelist and validateCustomDecorators would empty it. Turn off the second.',
  ),
  onlyIf: emptiesCustomParameters,
};

/** Where the built schema and the models of a parameter disagree. `args` are those of the field that its resolver answers. */
export function auditGraphqlInput(
  { parameter, argument, siblings, sharesArguments, inputClass }: Binding,
  args: readonly GraphqlMember[],
): Fault[] {
  const faults: Fault[] = [];
  const visited = new Map<string, Set<Type>>();
  const enter = (member: GraphqlMember, declared: Type, inputClass: unknown, isPatch: boolean): void => {
    const [input, item] = [named(member.type), itemTypeOf(declared)];
    if (item) return enter(member, item, inputClass, false);
    const types = remember(visited, `${input.name} ${isPatch}`, () => new Set<Type>());
    if (kindOf(input) !== 'InputObject' || types.has(declared)) return;
    types.add(declared);
    visit(input.name, Object.values(input.getFields()), declared, inputClass, isPatch);
  };
  const visit = (
    owner: string,
    members: readonly GraphqlMember[],
    declared: Type,
    inputClass: unknown,
    isPatch: boolean,
  ): void => {
    const models = modelsOf(declared);
    // One that extends a mapped type has been refused already.
    if (!models.length || models.some((model) => droppedModelOf(model))) return;
    for (const member of members) {
      const { known, field } = matchAmong(models, inputClass, member.name);
      const name = known?.name ?? member.name;
      // A schema-first input may have a field for its clients alone.
      if (!field) faults.push({ text: droppedText(models[0]!, name), isFatal: !!known });
      else if (isPatch && member.defaultValue !== undefined)
        faults.push(fatal(defaultText(`${owner}.${name}`)));
      else if (hasOtherRules(inputClass, field))
        faults.push(warning(rulesText(`${owner}.${name}`, models[0]!)));
      if (field) enter(member, field.type, known?.type, isPatch);
    }
  };
  const [type, isPatch] = [typeOf(parameter.type), !!parameter.declared.patch];
  if (argument === undefined) {
    const own = args.filter(
      ({ name }) =>
        !siblings?.includes(name) &&
        (!sharesArguments || Object.values(matchAmong(modelsOf(type), inputClass, name)).some(Boolean)),
    );
    visit((inputClass as Class | undefined)?.name ?? 'the arguments', own, type, inputClass, isPatch);
  } else {
    const member = args.find(({ name }) => name === argument);
    if (member) enter(member, type, inputClass, isPatch);
  }
  return faults;
}

/** `matchOf` for any of some models, and for a schema that goes by wire names. */
function matchAmong(models: readonly Class[], inputClass: unknown, key: string): Match {
  const matches = models.map((model) => matchOf(inputClass, model, key));
  const fields = models.flatMap((model) => schemaOf(model).fields);
  return (
    matches.find(({ field }) => field) ?? {
      known: matches[0]?.known,
      field: fields.find(({ from }) => from.some(([first]) => first === key)),
    }
  );
}

/** Whether an input class, which only GraphQL reads, has a rule that the model's field lacks. */
function hasOtherRules(inputClass: unknown, field: FieldInfo): boolean {
  const own = isModel(inputClass) && fieldNamed(inputClass as Class, field.name);
  return !!own && rulesOf(own).some((rule) => !rulesOf(field).includes(rule));
}

function droppedText(model: Class, name: string): string {
  return `${model.name} has no @Property for the GraphQL field ${name}, so it would be dropped unchecked.`;
}

function defaultText(place: string): string {
  return (
    `GraphQL fills in the default of ${place}, so every patch would overwrite that field. ` +
    'Use an input type without defaults: leave the field out with OmitType, and declare it again as nullable.'
  );
}

function rulesText(place: string, model: Class): string {
  return `the rules of ${place} do not run, as the input is read as ${model.name}. Move them there, or to a subclass that the pipe names.`;
}
