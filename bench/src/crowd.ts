import assert from 'node:assert/strict';
import { contenders } from './contenders.ts';
import { crowdSpecs, specInput } from './data/model-specs.ts';
import { Random } from './data/random.ts';
import { type Wire, isObject } from './data/wire.ts';
import type { Parser } from './libraries/contract.ts';
import { currentContender } from './libraries/current.ts';
import { loadGenerated } from './libraries/load.ts';

let parsers: Parser[] | undefined;

/**
 * Puts 30 other models through the contender's library, and returns an instance of each. With one model alone,
 * the library's shared code would be specialised for it, which never happens in an application.
 */
export async function useOtherModels(times: number): Promise<Wire[]> {
  parsers ??= (await loadGenerated('crowd')).define();
  const random = new Random(5);
  const inputs = crowdSpecs.map((spec) => Array.from({ length: 4 }, () => specInput(spec, random)));
  const ours =
    contenders[currentContender].library === 'entt' && (await import('./libraries/entt/others.ts'));
  let instances: Wire[] = [];
  for (let turn = 0; turn < times; turn++) {
    instances = parsers.map((parse, index) => {
      const input = inputs[index][turn % 4];
      const instance = parse(input);
      assert(isObject(instance) && instance.id === input.id, `${crowdSpecs[index].name} was misread`);
      if (ours) ours.useSharedFunctions(instance);
      return instance;
    });
  }
  return instances;
}
