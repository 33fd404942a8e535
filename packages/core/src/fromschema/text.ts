import type { Key } from '../issues/issue';
import { isPlain, toList } from '../shared/objects';
import { itemsOf } from '../types/containers';
import { isScalar } from '../types/scalar';
import type { ReadMode } from '../types/type';
import { nodesByKey, TYPES } from './checks';
import { isInPlace, nodesFrom } from './keywords';
import { kindOf, type Node, Verdict } from './node';

/** What some nodes may ask of a value, by any of their options. */
function applying(nodes: readonly Node[]): Node[] {
  return nodesFrom(nodes, (name) => name !== 'not' && isInPlace(name));
}

/** The names of the types that a node asks for, by `type` or by listing values. */
function typesOf({ keywords }: Node): readonly string[] {
  return toList(keywords.type ?? ('const' in keywords ? kindOf(keywords.const) : keywords.enum?.map(kindOf)));
}

/**
 * Data from a query or a form, with its text read as the schema asks. Of several readings, the first that the most
 * schemas for that place accept is taken. It reports nothing: the whole is judged afterwards.
 */
export function fromText(root: Node, data: unknown, mode: ReadMode): unknown {
  const walk = new Verdict();

  function read(nodes: readonly Node[], value: unknown, mayLift = true): unknown {
    if (!nodes.length) return value;
    const all = applying(nodes);
    const types = [...new Set(all.flatMap(typesOf))];
    const readPart = (part: unknown, key: Key): unknown => {
      const rest = typeof key === 'number' ? 'unevaluatedItems' : 'unevaluatedProperties';
      const named = all.flatMap(({ keywords }) => nodesByKey(keywords)(key));
      const inner = named.length ? named : all.flatMap(({ keywords }) => toList<Node>(keywords[rest]));
      // A lone value becomes a list only once, or a list of such lists would have no end.
      return read(inner, part, part !== value);
    };
    const asList = (): unknown => (mayLift ? itemsOf(value, mode)?.map(readPart) : undefined);

    if (Array.isArray(value)) return value.map(readPart);
    if (isPlain(value)) {
      const list = types.includes('array') && !types.includes('object') ? asList() : undefined;
      return (
        list ?? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, readPart(part, key)]))
      );
    }
    const readings = types.map((name) => {
      const type = TYPES[name]!;
      return name === 'array' ? asList() : isScalar(type) ? type.converter!(mode)(value) : undefined;
    });
    const score = (reading: unknown): number =>
      nodes.filter((node) => walk.judge(node, reading).isValid).length;
    return [...readings.filter((reading) => reading !== undefined), value].reduce((best, next) =>
      next !== best && score(next) > score(best) ? next : best,
    );
  }

  return read([root], data);
}
