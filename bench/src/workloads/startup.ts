import { checkRefuses } from '../checks/parser.ts';
import type { Gap } from '../checks/gaps.ts';
import { compareResult } from '../checks/result.ts';
import { parsers } from '../contenders.ts';
import { specInput, specShape, startupSpecs } from '../data/model-specs.ts';
import { Random } from '../data/random.ts';
import { loadGenerated } from '../libraries/load.ts';
import { collectGarbage } from '../measure/memory.ts';
import type { Workload } from './workload.ts';

function makeInputs(): unknown[] {
  const random = new Random(4);
  return startupSpecs.map((spec) => specInput(spec, random));
}

export const startup: Workload = {
  id: 'startup',
  title: `Define ${startupSpecs.length} models and parse each once (the library already loaded)`,
  contenders: parsers,
  async verify() {
    const inputs = makeInputs();
    const { define } = await loadGenerated('startup');
    // One template wrote them all, and the first twenty have every kind of field.
    for (const [index, parse] of define().slice(0, 20).entries())
      checkRefuses(parse, specShape(startupSpecs[index]), [inputs[index]]);
  },
  // Only the first time is a first time: there is one sample a process, and the check has to follow it.
  async measure() {
    const inputs = makeInputs();
    const { define } = await loadGenerated('startup');
    collectGarbage();
    const start = performance.now();
    const results = define().map((parse, index) => parse(inputs[index]));
    const nanoseconds = (performance.now() - start) * 1e6;

    const gaps = new Set<Gap>();
    for (const [index, spec] of startupSpecs.entries())
      compareResult(specShape(spec), inputs[index], results[index], gaps);
    return { gaps: [...gaps], nanoseconds };
  },
};
