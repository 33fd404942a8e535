import { assertOptions, misuse } from '../issues/errors';
import { OUT_OF_STACK } from '../issues/issue';
import { safeParse } from '../load/parse';
import { isText } from '../rules/simple';
import { isAsyncFunction, isPlain } from '../shared/objects';
import { isStackOverflow } from '../shared/runtime';
import { wrap } from '../types/nullable';
import type { Read, ReadMode, Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { describeNode } from './describe';
import { DRAFTS } from './documents';
import { report } from './findings';
import { jsonData } from './json-data';
import { judge, type Node } from './node';
import { type FromJsonSchemaOptions, readSchema } from './read';
import { fromText } from './text';

/**
 * A type for plain JSON data that satisfies a JSON Schema. A schema that cannot be enforced in full is a
 * `DefinitionError`. `T` is your word for what the schema allows.
 */
export function fromJsonSchema<T = unknown>(
  schema: object | boolean,
  options?: FromJsonSchemaOptions,
): Type<T>;
export function fromJsonSchema(schema: unknown, options: FromJsonSchemaOptions = {}): Type {
  assertSchemaOptions(options);
  const root = readSchema(schema, options);
  const type: Type = wrap(Unknown, () => ({
    expected: 'a value that fits the schema',
    // Only the whole value tells a union which option has to write it.
    is: (value) => safeParse(type, value).ok,
    reader: (mode) => readerOf(root, mode),
    takesWhole: true,
    forPatch: (_input, _mode, _call, merges) =>
      merges
        ? misuse(
            `A value of fromJsonSchema cannot be merged by key, as its schema needs all of it: leave out records: 'merge'`,
          )
        : undefined,
    describe(describer) {
      // What the field's rules say.
      const ruled = describer.type(Unknown);
      const own = describeNode(root, describer);
      return Object.keys(ruled).length ? { allOf: [own, ruled] } : own;
    },
  }));
  return type;
}

function assertSchemaOptions(options: FromJsonSchemaOptions): void {
  assertOptions(options, /^(dialect|documents|formats|annotations)$/, 'fromJsonSchema');
  const { dialect, documents = {}, formats = true, annotations = [] } = options;
  const isTest = (test: unknown): boolean => typeof test === 'function' && !isAsyncFunction(test);
  if (dialect !== undefined && !Object.hasOwn(DRAFTS, dialect))
    misuse(`dialect must be one of ${Object.keys(DRAFTS).join(', ')}`);
  if (!isPlain(documents)) misuse('documents must be an object of schemas by their URIs');
  if (typeof formats !== 'boolean' && !(isPlain(formats) && Object.values(formats).every(isTest)))
    misuse('formats must be true, false, or an object of functions that are not async');
  if (!Array.isArray(annotations) || !annotations.every(isText))
    misuse('annotations must be a list of keywords');
}

function readerOf(root: Node, mode: ReadMode): Read {
  const copy = mode.readerOf(jsonData);
  const hasRules = mode.strict === mode;
  return (value, call, depth) => {
    const mark = call.count;
    let data = copy(value, call, depth);
    try {
      if (call.count === mark) {
        if (mode.isText) data = fromText(root, data, mode);
        const verdict = judge(root, data);
        if (!verdict.isValid) report([verdict], data, call, hasRules);
      }
    } catch (error) {
      // A long chain of schemas at each level uses up the stack at a depth where the call does not expect that.
      if (!isStackOverflow(error)) throw error;
      call.refuse(OUT_OF_STACK);
    }
    return mode.source === 'held' ? value : data;
  };
}
