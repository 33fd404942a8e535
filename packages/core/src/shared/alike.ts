import { isObject, type Members, remember } from './objects';
import { toRaw } from './proxies';

/** Puts an object's contents into words, given the numbers of its parts. `within` is handed on to the part. */
export type Spell<W> = (value: Members, idOf: (part: unknown, within?: W) => number, within?: W) => string;

/**
 * The indexes of the values, in groups that are spelt alike. That takes linear time, where comparing each pair would
 * not. Most values differ near the top, so only a group of more than `few` is read further down, to `deepest` at most.
 */
export function groupAlike<W>(
  values: readonly unknown[],
  spell: Spell<W>,
  { few, deepest, outer }: { few: number; deepest: number; outer?: W },
): number[][] {
  const identities = new Map<unknown, number>();
  const spellings = new Map<string, number>();
  const visits = new Map<string, number>();
  let count = 0;
  const newId = (): number => ++count;
  const identify = (value: unknown): number => remember(identities, value, newId);

  function idOf(value: unknown, depth: number, within?: W): number {
    if (!isObject(value)) return identify(value);
    if (!depth) return 0;
    const visit = `${identify(toRaw(value))} ${depth} ${identify(within)}`;
    if (!visits.has(visit)) {
      // With no bound on the depth, a cycle finds this number.
      visits.set(visit, newId());
      const words = spell(value, (part, inner) => idOf(part, depth - 1, inner), within);
      visits.set(visit, remember(spellings, words, newId));
    }
    return visits.get(visit)!;
  }

  function split(group: number[], depth: number): number[][] {
    if (group.length <= few) return [group];
    const byId = new Map<number, number[]>();
    for (const index of group) remember(byId, idOf(values[index], depth, outer), () => []).push(index);
    const parts = [...byId.values()];
    return depth === deepest ? parts : parts.flatMap((part) => split(part, depth < 32 ? depth * 2 : deepest));
  }

  return split([...values.keys()], 1);
}
