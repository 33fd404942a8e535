export { EnTT } from './entt';

// Declaring
export { Entity } from './declare/entity';
export type { FieldDecorator } from './typing/decorators';
export { Property, Serializable, Validate, from, to, type SerializableOptions } from './declare/fields';
export { Params } from './declare/params';
export { defineModel, type ModelClass } from './define/define-model';
export { omit, partial, pick } from './define/derive';
export { intersect } from './define/intersect';
export { modelFromJson, type JsonDefinition, type Vocabulary } from './define/from-json';
export type {
  ContextOptions,
  EntityOptions,
  Extension,
  FieldInfo,
  Handler,
  ModelInfo,
  PropertyOptions,
  Props,
  WireOptions,
} from './schema/options';

// Types
export { Bytes } from './types/bytes';
export { codec, instanceOf } from './types/codec';
export { coerced, delimited, lowerCase, normalized, trim, upperCase } from './types/wrappers';
export { mapOf, recordOf, setOf, tupleOf } from './types/collections';
export { DateOnly, dateTime, timestamp } from './types/dates';
export { enumOf } from './types/enum';
export { fileOf } from './types/files';
export { fromJsonSchema } from './fromschema/from-json-schema';
export type { FromJsonSchemaOptions } from './fromschema/read';
export { jsonText } from './types/json-text';
export { nullable } from './types/nullable';
export { fallback, skipInvalid } from './load/tolerant';
export { Integer } from './types/primitives';
export type { Infer, TypeSpec } from './types/spec';
export type { JsonSchema, Type } from './types/type';
export { unionOf } from './schema/union';
export { Unknown } from './types/unknown';

// Rules
export { each, rule, when } from './rules/custom';
export { after, before, sameInstant } from './rules/dates';
export { email, ip, url } from './rules/addresses';
export { identifier, isoDate, isoDateTime, pattern, uuid } from './rules/formats';
export { length, maxLength, minLength } from './rules/length';
export { equalTo, forbidden, noneOf, notNull, oneOf, present } from './rules/membership';
export { greaterThan, integer, lessThan, max, min, multipleOf } from './rules/numbers';
export { propType, type RuleSpec } from './rules/providers';
export type { Rule, RuleContext } from './rules/rule';
export { atLeastOneOf, exactlyOneOf } from './validate/alternatives';
export { unique } from './validate/unique';

// Loading
export {
  cast,
  create,
  parse,
  parseAsync,
  parseJson,
  safeParse,
  tryParse,
  type CastOptions,
  type CreateOptions,
  type JsonOptions,
  type ParseResult,
} from './load/parse';
export {
  deserialize,
  merge,
  parsePatch,
  parsePatchAsync,
  patch,
  patchAsync,
  type PatchOptions,
} from './patch/patch';
export { is } from './load/is';
export type { LoadOptions } from './load/options';
export { toUpdate } from './patch/to-update';
export { fake, reset } from './edit/presets';
export { sample, type SampleOptions } from './sample/sample';
export type { Patch, Values } from './typing/values';

// Validating
export { DefinitionError, EnttValidationError, ValidationError } from './issues/errors';
export { issueTree, type Issue, type IssueTree, type Messages } from './issues/issue';
export { check, issuesOf, validate, validateAsync, type ValidateOptions } from './validate/validate';
export { handle } from './validate/fields';

// Writing out
export type { SerializeOptions } from './dump/instance';
export { serialize, storedAs, stringify, type StoredAs } from './dump/serialize';
export { toQuery, type QueryOptions } from './dump/to-query';
export type { RowField } from './typing/rows';
export type { Wire, WireInput } from './typing/wire';

// Watching and comparing
export { changesOf, commit, isChanged, rollback } from './history/commit';
export { clone } from './edit/clone';
export { applyDiff, type ApplyDiffOptions } from './jsonpatch/apply-diff';
export { diff, type DiffOperation, type DiffOptions, type JsonPatchOperation } from './jsonpatch/diff';
export { equals } from './compare/equal';
export { trackHistory, type HistoryOptions, type UndoHistory } from './history/track-history';
export { transaction } from './edit/transaction';
export { update, watch, type WatchOptions } from './watch/watch';
export type { Change } from './schema/options';

// Introspection and settings
export { toJsonSchema, type JsonSchemaOptions } from './interop/json-schema';
export { standardSchema, type StandardProps } from './interop/standard-schema';
export { strictSchema } from './interop/strict-schema';
export { configure } from './configure';
export { type Configuration } from './settings';
export { isModel, schemaOf } from './schema/schema';
export { tagOf, type TagInfo } from './schema/tags';
export { forAdapters, forForms } from './adapters';
export { flatten, type FlatField } from './validate/fields';

// What the compiler writes in the declarations of generic code. Without a name, each is spelt out past its limit.
export type { FieldHints, Intersection } from './define/intersect';
export type { WrittenIn } from './dump/instance';
export type { StandIn } from './types/spec';
export type { ContextRefusal, InContext } from './typing/contexts';
export type { PropHint, ValueOf } from './typing/props';
export type {} from './typing/vue-refs';
