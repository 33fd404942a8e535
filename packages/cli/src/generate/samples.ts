// Makes a schema of sample data.
import { check, isoDate, isoDateTime } from 'entt-models';
import { remember } from '../../../core/src/shared/objects';
import { isObject } from './files';
import { Schema, type Kind } from './schema';

const FORMATS = Object.entries({ 'date-time': isoDateTime(), date: isoDate() });

/** A number, a date or a UUID is data, and not the name of a field. */
const DATA_KEY = /^(\d[\d:.TZ-]*|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$/i;

/** The narrowest schema that the values give grounds for. A whole number is no proof that all are whole. */
export function schemaOfSamples(values: readonly unknown[], at: string): Schema {
  const kindOf = (value: unknown): Kind =>
    value === null ? 'null' : Array.isArray(value) ? 'array' : (typeof value as Kind);
  const schema = new Schema(at);
  // Nothing is known of the items of an empty list, or of what was always null.
  if (values.every((value) => value === null)) return schema;
  const { keywords } = schema;
  keywords.type = [...new Set(values.map(kindOf))];

  const texts = values.filter((value) => typeof value === 'string');
  const format = FORMATS.find(([, rule]) => texts.every((text) => !check(text, rule).length));
  if (texts.length && format) keywords.format = format[0];

  if (keywords.type.includes('array'))
    keywords.items = schemaOfSamples(values.filter(Array.isArray).flat(), `${at}/*`);

  const objects = values.filter(isObject);
  const byKey = new Map<string, unknown[]>();
  for (const [key, value] of objects.flatMap((object) => Object.entries(object)))
    remember(byKey, key, () => []).push(value);
  if (byKey.size && [...byKey.keys()].every((key) => DATA_KEY.test(key)))
    keywords.additionalProperties = schemaOfSamples([...byKey.values()].flat(), `${at}/*`);
  else if (byKey.size) {
    keywords.properties = new Map(
      [...byKey].map(([key, found]) => [key, schemaOfSamples(found, `${at}/${key}`)]),
    );
    keywords.required = [...byKey].filter(([, found]) => found.length === objects.length).map(([key]) => key);
  }
  return schema;
}
