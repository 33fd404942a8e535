import { type JsonSchema, type TypeSpec } from 'entt-models';
import { isOwnModel } from '../bridge';
import type { Io } from '../models';
import { replace } from '../peers/metadata';
import { EXTRA_MODELS, type Entry } from '../peers/swagger';
import { isOurSchema, withProps, type StandardSchema } from '../request/standard-schemas';
import type { Route } from '../routes/route';
import type { Carriers } from './carriers';
import { componentOf, type Components, type Described, type Variant } from './components';

/** The description of one route in progress. It collects the components that its schemas refer to. */
export class Operation {
  private readonly used = new Map<string, JsonSchema>();
  private readonly carried = new Map<string, unknown>();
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
    return this.use(this.components.refer(type, variant), variant.io);
  }

  spellOut(type: TypeSpec | StandardSchema, variant: Variant): JsonSchema {
    return this.use(this.components.spellOut(type, variant), variant.io);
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
    if (!isOwnModel(type)) return type ? { ...entry, type: this.carriers.swap(type, io) } : entry;
    const schema = this.refer(isArray ? [type as TypeSpec] : (type as TypeSpec), { io });
    return { ...rest, schema };
  }

  /** Hands the components to Swagger. */
  publish(): void {
    replace(EXTRA_MODELS, [...this.extraModels, ...this.carried.values()], this.route.handler);
  }

  private use(described: Described, io: Io): JsonSchema {
    const carriers = this.carriers.extraModelsFor(described, io);
    Object.entries(described.components).forEach(([name, defined], index) => {
      this.used.set(name, defined);
      this.carried.set(name, carriers[index]);
    });
    return described.schema;
  }
}
