import { isOwnModel } from '../bridge';
import type { GraphqlType, OutputType } from '../graphql/schema';
import { fieldNamed, itemTypeOf, modelsOf } from '../models';
import { mappedSourcesOf } from '../peers/mapped-types';
import type { App } from '../request/app';
import { returnsOf, serializerOf } from '../routes/bind-response';
import { returnedModelOf } from '../routes/route';
import { remember, type Class } from '../shared';
import { fatal, type Finding } from './findings';

/** The fields of a built schema that a model is known to stand behind, and hides. One with middleware has a guard of its own. */
export function auditGraphqlOutput(types: ReadonlyMap<GraphqlType, OutputType>, app: App): Finding[] {
  const findings: Finding[] = [];
  const visited = new Map<GraphqlType, Set<Class>>();

  const visit = (type: GraphqlType, model: Class, isWhole: boolean): void => {
    const models = remember(visited, type, () => new Set<Class>());
    if (models.has(model)) return;
    models.add(model);
    for (const { property, type: inner, isResolved, hasMiddleware } of types.get(type)?.fields ?? []) {
      const field = fieldNamed(model, property);
      if (!field || isResolved || hasMiddleware) continue;
      if (field.options.serialize === false)
        findings.push({ ...fatal(hiddenText(type.name)), subject: `${model.name}.${property}` });
      else if (isWhole)
        modelsOf(itemTypeOf(field.type) ?? field.type).forEach((each) => visit(inner, each, true));
    }
  };

  for (const [type, { classes, fields }] of types) {
    for (const each of classes) {
      const model = isOwnModel(each) ? each : mappedSourcesOf(each).find(isOwnModel);
      if (model) visit(type, model, model === each);
    }
    for (const { route, type: result } of fields) {
      if (!route) continue;
      // A serializer makes its `type` of any result, and then copies all of that.
      for (const model of [!returnsOf(route) && returnedModelOf(route), serializerOf(route, app)?.type])
        if (model && isOwnModel(model)) visit(result, model, true);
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
