import type { JsonSchema } from 'entt-models';
import { lineageOf, type Class } from '../shared';
import { declared } from './metadata';
import { probe, type Proof } from './proof';

// @nestjs/swagger builds its document from this metadata.
export const PARAMETERS = 'swagger/apiParameters';
export const RESPONSES = 'swagger/apiResponse';
export const EXTRA_MODELS = 'swagger/apiExtraModels';
export const SCHEMA = 'swagger/apiSchema';
export const EXTENSIONS = 'swagger/apiExtension';
export const PROPERTY = 'swagger/apiModelProperties';
export const CONSUMES = 'swagger/apiConsumes';
const PROPERTY_NAMES = 'swagger/apiModelPropertiesArray';
const HIDDEN = 'swagger/apiModelPropertyHidden';
const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** What `@ApiBody`, `@ApiResponse`, `@ApiProperty` and the like record. */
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

/** What Swagger's compiler plugin found out about the members of a class and its ancestors. */
export function pluginEntriesOf(type: Class): Map<string, Entry> {
  const factories = lineageOf(type).map(
    (link) => Object.getOwnPropertyDescriptor(link, PLUGIN_FACTORY)?.value as (() => object) | undefined,
  );
  return new Map(factories.reverse().flatMap((factory) => Object.entries(factory?.call(type) ?? {})));
}

/** What `@ApiProperty` says about the members of a class and its ancestors. */
export function propertyEntriesOf({ prototype }: Class): Map<string, Entry> {
  // Each name is recorded with a colon before it.
  const names = declared<string[]>(PROPERTY_NAMES, prototype as object)?.map((name) => name.slice(1)) ?? [];
  return new Map(names.map((name) => [name, declared<Entry>(PROPERTY, prototype as object, name) ?? {}]));
}

/** What Swagger goes by for the members of a class: its decorators, and then its plugin. */
export function entriesOf(type: Class): Map<string, Entry> {
  const [found, decorated] = [pluginEntriesOf(type), propertyEntriesOf(type)];
  return new Map(
    [...found.keys(), ...decorated.keys()].map((name) => {
      const own = decorated.get(name);
      return [name, { ...found.get(name), ...own, type: own?.type ?? found.get(name)?.type }];
    }),
  );
}

/** The name that Swagger gives to the component of a class. */
export function componentNameOf(type: Class): string {
  return schemaEntryOf(type).name ?? type.name;
}

/** A subclass shows a hidden member again with an `@ApiProperty` of its own. Swagger 11 records no hiding. */
export function isHidden(type: Class, name: string): boolean {
  const has = (key: string, { prototype }: Class): boolean =>
    Reflect.hasOwnMetadata(key, prototype as object, name);
  const nearest = lineageOf(type).find((link) => has(HIDDEN, link) || has(PROPERTY, link));
  return !!nearest && has(HIDDEN, nearest);
}

/** What `@ApiSchema` says about this very class. */
export function schemaEntryOf(type: Class): Entry {
  return (Reflect.getOwnMetadata(SCHEMA, type) as (Entry | undefined)[] | undefined)?.at(-1) ?? {};
}

/** Swagger knows a lazy type by the name of its function. */
export function isLazyType(type: unknown): type is () => unknown {
  return typeof type === 'function' && type.name === 'type';
}

export const SWAGGER_PROOFS: Proof[] = [
  {
    package: '@nestjs/swagger',
    reads: 'what its decorators say',
    holds({ ApiBody, ApiConsumes, ApiExtension, ApiExtraModels, ApiProperty, ApiResponse }) {
      const marks: [string, MethodDecorator][] = [
        [PARAMETERS, ApiBody({})],
        [RESPONSES, ApiResponse({ status: 200 })],
        [EXTRA_MODELS, ApiExtraModels(Date)],
        [EXTENSIONS, ApiExtension('x-probe', true)],
        [CONSUMES, ApiConsumes('text/plain')],
      ];
      return (
        marks.every(([key, method]) => Reflect.hasMetadata(key, probe({ method }).handler)) &&
        propertyEntriesOf(probe({ field: ApiProperty({ title: 'A' }) }).type).get('field')?.title === 'A'
      );
    },
  },
];
