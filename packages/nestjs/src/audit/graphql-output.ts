import { isModel, schemaOf } from 'entt-models';
import type { GraphqlType, OutputType } from '../graphql/schema';
import { itemTypeOf, modelsIn, modelsOf } from '../models';
import { graphqlFieldsOf } from '../peers/graphql';
import { mappedModelOf } from '../peers/mapped-types';
import { emptiesCustomParameters } from '../peers/nest';
import type { App } from '../request/app';
import type { Parameter } from '../request/parameter';
import { returnsOf, serializerOf } from '../routes/bind-response';
import { returnedModelOf } from '../routes/route';
import { remember, type Class, type Members } from '../shared';
import { fatal, type Fault, type Finding } from './findings';

/** What would come between a resolver and its checked argument. `input` is the class that GraphQL knows it by. */
export function auditArgument({ declared: { type, patch } }: Parameter, input: unknown): Fault[] {
  const text =
    'a ValidationPipe with both whitelist and validateCustomDecorators would empty it. Turn off the second.';
  return [
    ...modelsIn(type, 'input').flatMap((model) => auditDropped(model, model)),
    ...(isModel(type) && input !== type ? auditDropped(input as Class, type as Class) : []),
    ...(patch ? auditDefaults(input as Class) : []),
    // GraphQL builds its schema from a parameter's type, so the module cannot hide that from other pipes.
    { ...fatal(text), onlyIf: emptiesCustomParameters },
  ];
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
          'Use an input type without defaults: leave the field out with OmitType, and declare it again as nullable.',
      ),
    );
}

/** The fields of a built schema that a model is known to stand behind, and hides. One with middleware has a guard of its own. */
export function auditGraphqlOutput(types: ReadonlyMap<GraphqlType, OutputType>, app: App): Finding[] {
  const findings: Finding[] = [];
  const visited = new Map<GraphqlType, Set<Class>>();

  const visit = (type: GraphqlType, model: Class, isWhole: boolean): void => {
    const models = remember(visited, type, () => new Set<Class>());
    if (models.has(model)) return;
    models.add(model);
    const { fields } = schemaOf(model);
    for (const { property, type: inner, isResolved, hasMiddleware } of types.get(type)?.fields ?? []) {
      const field = fields.find(({ name }) => name === property);
      if (!field || isResolved || hasMiddleware) continue;
      if (field.options.serialize === false)
        findings.push({ ...fatal(hiddenText(type.name)), subject: `${model.name}.${property}` });
      else if (isWhole)
        modelsOf(itemTypeOf(field.type) ?? field.type).forEach((each) => visit(inner, each, true));
    }
  };

  for (const [type, { classes, fields }] of types) {
    for (const each of classes) {
      const model = isModel(each) ? each : mappedModelOf(each);
      if (model) visit(type, model, model === each);
    }
    for (const { route, type: result } of fields) {
      if (!route) continue;
      // A serializer makes its `type` of any result, and then copies all of that.
      for (const model of [!returnsOf(route) && returnedModelOf(route), serializerOf(route, app)?.type])
        if (model && isModel(model)) visit(result, model, true);
    }
  }
  return findings;
}

export function hiddenText(type: string): string {
  return (
    `the model hides it, and GraphQL would send it in ${type}. Leave it out of that type, as by removing its @Field or adding @HideField, and take it in ` +
    'through an input type of its own. If GraphQL is meant to send it, give serialize a list of contexts.'
  );
}
