import { isModel, type JsonSchema, type JsonSchemaOptions, type TypeSpec } from 'entt-models';
import { declared, replace } from '../routes/metadata';
import type { Components, Described } from './components';

// @nestjs/swagger builds its document from metadata. Writing that directly needs no import of the package.
export const PARAMETERS = 'swagger/apiParameters';
export const RESPONSES = 'swagger/apiResponse';
const EXTRA_MODELS = 'swagger/apiExtraModels';
const SCHEMA = 'swagger/apiSchema';

/** What `@ApiBody`, `@ApiQuery`, `@ApiResponse` and the like record. */
export interface Entry {
  in?: string;
  name?: string;
  type?: unknown;
  isArray?: boolean | undefined;
  schema?: JsonSchema;
  [option: string]: unknown;
}

/** Whether the app has said itself what an entry holds. `String` is what the decorators put when it has not. */
export function hasShape({ type, schema, content, standardSchema }: Entry): boolean {
  return !!(schema ?? content ?? standardSchema) || (type !== undefined && type !== String);
}

/** The description of one route in progress. It collects the components that its schemas refer to. */
export class Operation {
  private readonly used = new Map<string, JsonSchema>();

  constructor(private readonly components: Components) {}

  refer(type: TypeSpec, variant: JsonSchemaOptions): JsonSchema {
    return this.use(this.components.refer(type, variant));
  }

  spellOut(type: TypeSpec, variant: JsonSchemaOptions): JsonSchema {
    return this.use(this.components.spellOut(type, variant));
  }

  /** Swagger would find no properties on a model that is named in one of its own decorators. */
  translate(entry: Entry, io: 'input' | 'output'): Entry {
    const { type, isArray, ...rest } = entry;
    if (!isModel(type)) return entry;
    const schema = this.refer(isArray ? [type as TypeSpec] : (type as TypeSpec), { io });
    return { ...rest, schema };
  }

  /** Describes the models in an `@ApiExtraModels`, and leaves its other classes to Swagger. */
  adoptExtraModels(target: object): void {
    const models = declared<TypeSpec[]>(EXTRA_MODELS, target)?.filter(isModel) ?? [];
    for (const model of models) this.refer(model, { io: 'output' });
    if (models.length) this.replaceExtraModels(target, []);
  }

  /** Hands the components to Swagger, which takes one only from a class. So each gets an empty class. */
  publish(handler: object): void {
    const carriers = [...this.used].map(([name, schema]) => {
      const carrier = class {};
      // Swagger starts every class as an object with properties, which a recursive union is not.
      Reflect.defineMetadata(SCHEMA, [{ type: undefined, properties: undefined, ...schema, name }], carrier);
      return carrier;
    });
    this.replaceExtraModels(handler, carriers);
  }

  private replaceExtraModels(target: object, carriers: object[]): void {
    const others = declared<unknown[]>(EXTRA_MODELS, target)?.filter((model) => !isModel(model)) ?? [];
    replace(EXTRA_MODELS, [...others, ...carriers], target);
  }

  private use({ schema, components }: Described): JsonSchema {
    for (const [name, defined] of Object.entries(components)) this.used.set(name, defined);
    return schema;
  }
}
