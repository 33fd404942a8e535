import { ValidationPipe } from '@nestjs/common';
import { isModel, schemaOf } from 'entt-models';
import { modelsIn } from '../models';
import { graphqlFieldsOf, graphqlOutputClasses } from '../peers/graphql';
import type { Parameter } from '../request/parameter';
import type { Class, Members } from '../shared';
import { fatal, type Fault, type Finding } from './findings';

/** What would come between a resolver and its checked argument. `input` is the class that GraphQL knows it by. */
export function auditArgument({ declared: { type, patch } }: Parameter, input: unknown): Fault[] {
  const text =
    'a ValidationPipe with both whitelist and validateCustomDecorators would empty it. Turn off the second.';
  return [
    ...modelsIn(type, 'input').flatMap((model) => auditDropped(model, model)),
    ...(isModel(type) && input !== type ? auditDropped(input as Class, type as Class) : []),
    ...(patch ? auditDefaults(input as Class) : []),
    { ...fatal(text), onlyIf: emptiesCustomParameters },
  ];
}

/** GraphQL builds its schema from a parameter's type, so the module cannot hide that from other pipes. */
function emptiesCustomParameters(pipe: unknown): boolean {
  if (!(pipe instanceof ValidationPipe)) return false;
  const { whitelist } = Reflect.get(pipe, 'validatorOptions') as Members;
  return !!whitelist && !!Reflect.get(pipe, 'validateCustomDecorators');
}

function auditDropped(input: Class, model: Class): Fault[] {
  const { fields } = schemaOf(model);
  const known = new Set(fields.flatMap(({ name, from }) => [name, ...from.map(([key]) => key)]));
  return graphqlFieldsOf(input)
    .filter(({ name }) => !known.has(name))
    .map(({ name }) =>
      fatal(
        `${model.name} has no @Property for the GraphQL field ${name}, so it would be dropped unchecked.`,
      ),
    );
}

function auditDefaults(input: Class): Fault[] {
  const fields = graphqlFieldsOf(input);
  // This is how Nest finds the defaults that are written as initializers.
  const blank = fields.length ? new (input as unknown as new () => Members)() : {};
  return fields
    .filter(({ name, options }) => options.defaultValue !== undefined || blank[name] !== undefined)
    .map(({ name }) =>
      fatal(
        `GraphQL fills in the default of ${input.name}.${name}, so every patch would overwrite that field. ` +
          'Use an input type without defaults, such as PartialType(Model, { omitDefaultValues: true }).',
      ),
    );
}

/** The fields that a model hides and GraphQL offers. One with middleware has a guard of its own. */
export function auditGraphqlOutput(): Finding[] {
  return graphqlOutputClasses()
    .filter((type) => isModel(type))
    .flatMap((model) => {
      const hidden = schemaOf(model).fields.filter(({ options }) => options.serialize === false);
      return graphqlFieldsOf(model)
        .filter(
          ({ name, options }) => !options.middleware?.length && hidden.some((each) => each.name === name),
        )
        .map(({ name }) => ({
          ...fatal(
            'the model hides it, and GraphQL would send it. Remove its @Field or add @HideField, and take it in ' +
              'through an input type of its own. If GraphQL is meant to send it, give serialize a list of contexts.',
          ),
          subject: `${model.name}.${name}`,
        }));
    });
}
