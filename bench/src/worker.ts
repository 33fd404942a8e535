// One contender on one workload: `worker.js <workload> <milliseconds or "verify">`, with BENCH_CONTENDER set.
import assert from 'node:assert/strict';
import { gapNotes } from './checks/gaps.ts';
import { type Contender, contenders } from './contenders.ts';
import { useOtherModels } from './crowd.ts';
import { currentContender } from './libraries/current.ts';
import { releasedFolder } from './release.ts';
import { workloads } from './workloads/index.ts';

const [id, task] = process.argv.slice(2);
const workload = workloads.find((candidate) => candidate.id === id);
const contender: Contender | undefined = contenders[currentContender];
assert(
  workload && contender,
  'Usage: BENCH_CONTENDER=<contender> node --expose-gc worker.js <workload> <milliseconds>',
);
assert.equal(
  import.meta.resolve('entt-models').includes(`/bench/${releasedFolder}/`),
  currentContender === 'entt-released',
  `The worker in ${releasedFolder} is for entt-released, and the one in dist/js for every other contender.`,
);

if (task === 'verify') {
  await workload.verify?.();
} else {
  await useOtherModels(100);
  const measurement = await workload.measure(Number(task));
  for (const gap of measurement.gaps)
    assert(contender.excused.includes(gap), `does less than it should: ${gapNotes[gap]}`);
  console.log(JSON.stringify({ ...measurement, gaps: [...new Set(measurement.gaps)] }));
}
