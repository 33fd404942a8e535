// The TypeScript type of a shape, as the list of its options.
import { flat, literal } from './code';
import { holdsItself, type Outline } from './outline';
import type { Kind } from './schema';
import { partsOf, type Scalar, type Shape } from './shapes';

const HELD: Record<Scalar['type'] | Kind, string> = {
  String: 'string',
  Number: 'number',
  Integer: 'number',
  Boolean: 'boolean',
  Date: 'Date',
  DateOnly: 'Date',
  Bytes: 'Uint8Array',
  Unknown: 'unknown',
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  array: 'unknown[]',
  object: 'Record<string, unknown>',
  null: 'null',
};

export function typeOf(shape: Shape, outline: Outline): string[] {
  const name = outline.names.get(shape);
  return name ? [name] : ownTypeOf(shape, outline);
}

/** What a shape's name stands for. */
export function ownTypeOf(shape: Shape, outline: Outline): string[] {
  const parts = partsOf(shape).map((part) => typeOf(part, outline));
  const texts = parts.map((options) => options.join(' | '));
  switch (shape.kind) {
    case 'scalar':
      return [HELD[shape.type]];
    case 'enum': {
      const members = shape.values.map((value) => flat(literal(value)));
      return shape.isOpen ? [...members, `(${typeof shape.values[0]} & {})`] : members;
    }
    case 'list':
      return [arrayOf(parts[0]!)];
    case 'record':
      // An alias may hold itself in an object type, but not in `Record`.
      return [holdsItself(shape) ? `{ [key: string]: ${texts[0]} }` : `Record<string, ${texts[0]}>`];
    case 'tuple':
      return [`[${(shape.hasRest ? texts.with(-1, `...${arrayOf(parts.at(-1)!)}`) : texts).join(', ')}]`];
    case 'data':
      return anyOf(shape.kinds?.map((kind) => HELD[kind]) ?? ['unknown']);
    default:
      return anyOf([...parts.flat(), ...(shape.kind === 'nullable' ? ['null'] : [])]);
  }
}

function arrayOf(options: string[]): string {
  return options.length > 1 ? `(${options.join(' | ')})[]` : `${options[0]}[]`;
}

function anyOf(options: string[]): string[] {
  const kept = [...new Set(options)].filter((option) => option !== 'never');
  return kept.includes('unknown') ? ['unknown'] : kept.length ? kept : ['never'];
}
