import { editWorkloads } from './edit.ts';
import { featureWorkloads } from './features.ts';
import { invalid } from './invalid.ts';
import { largeWorkloads } from './large.ts';
import { memory, read, watch, write } from './live.ts';
import { flat, github, order, realistic } from './parse.ts';
import { pipeWorkloads } from './pipe.ts';
import { route } from './route.ts';
import { hundredThousandRows, millionRows } from './rows.ts';
import { serialize } from './serialize.ts';
import { smallWorkloads } from './small.ts';
import { startup } from './startup.ts';
import type { Workload } from './workload.ts';

/** In the order of the report. */
export const workloads: Workload[] = [
  realistic,
  flat,
  ...smallWorkloads,
  order,
  ...featureWorkloads,
  github,
  invalid,
  serialize,
  route,
  ...pipeWorkloads,
  hundredThousandRows,
  millionRows,
  ...largeWorkloads,
  ...editWorkloads,
  watch,
  read,
  write,
  memory,
  startup,
];
