import { isModel, type JsonSchema, type TypeSpec } from 'entt-models';
import type { Io } from '../models';
import { replace } from '../peers/metadata';
import { EXTRA_MODELS, type Entry } from '../peers/swagger';
import { isOurSchema, withProps, type StandardSchema } from '../request/standard-schemas';
import type { Route } from '../routes/route';
import { carrierOf, type Carriers } from './carriers';
import { componentOf, type Components, type Described, type Variant } from './components';

/** The description of one route in progress. It collects the components that its schemas refer to. */
export class Operation {
  private readonly used = new Map<string, JsonSchema>();
  private readonly extraModels: readonly unknown[];

  constructor(
    readonly route: Route,
    private readonly components: Components,
    readonly carriers: Carriers,
  ) {
    carriers.swapExtraModels(route.controller, 'output');
    this.extraModels = carriers.swapExtraModels(route.handler, 'output');
  }

  refer(type: TypeSpec, variant: Variant): JsonSchema {
    return this.use(this.components.refer(type, variant));
  }

  spellOut(type: TypeSpec | StandardSchema, variant: Variant): JsonSchema {
    return this.use(this.components.spellOut(type, variant));
  }

  /** The component that a schema refers to, or else the schema. */
  resolve(schema: JsonSchema): JsonSchema {
    return this.used.get(componentOf(schema)!) ?? schema;
  }

  /** Swagger would give the models in a Standard Schema their plain names, and so put one form in the place of another. */
  withComponents(schema: StandardSchema, io: Io): StandardSchema {
    const described = this.spellOut(schema, { io });
    return withProps(schema, { jsonSchema: { ...schema['~standard'].jsonSchema, [io]: () => described } });
  }

  /** Describes the models in one of Swagger's own decorators. */
  translate(entry: Entry, io: Io): Entry {
    if (isOurSchema(entry.standardSchema))
      return { ...entry, standardSchema: this.withComponents(entry.standardSchema, io) };
    const { type, isArray, ...rest } = entry;
    if (!isModel(type)) return type ? { ...entry, type: this.carriers.swap(type, io) } : entry;
    const schema = this.refer(isArray ? [type as TypeSpec] : (type as TypeSpec), { io });
    return { ...rest, schema };
  }

  /** Hands the components to Swagger. */
  publish(): void {
    const carriers = Array.from(this.used, (component) => carrierOf(...component));
    replace(EXTRA_MODELS, [...this.extraModels, ...carriers], this.route.handler);
  }

  private use({ schema, components }: Described): JsonSchema {
    for (const [name, defined] of Object.entries(components)) this.used.set(name, defined);
    return schema;
  }
}
