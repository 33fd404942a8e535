import type { Gap } from '../checks/gaps.ts';
import type { ContenderId } from '../contenders.ts';

export type Metric = 'nanoseconds' | 'cpuNanoseconds' | 'bytes';

export interface Measurement extends Partial<Record<Metric, number>> {
  /** What the contender was seen to leave undone. */
  gaps: Gap[];
}

/** Workloads that the report shows as the rows of one table. */
export interface Group {
  title: string;
  description: string;
  /** The heading of the column that divides the subject's time by the baseline's. */
  ratio: string;
  /** By default, entt-models. */
  subject?: ContenderId;
  baseline: (workload: string) => [workload: string, contender: ContenderId];
}

export interface Workload {
  id: string;
  /** Says what one operation is. */
  title: string;
  /** What a reader of its table needs to know beyond the title. */
  description?: string;
  group?: Group;
  contenders: ContenderId[];
  /** For contenders too slow to repeat, or figures that do not vary. */
  singleRound?: ContenderId[];
  /**
   * Runs in the contender's own process, once the other models are in use. It checks the output, then measures.
   * Data is built in here and never on import, since every process imports every workload.
   */
  measure: (milliseconds: number) => Promise<Measurement>;
  /**
   * Feeds the contender invalid input, in a process that is not timed. Hundreds of faults of every kind
   * would leave each library's optimised code in a state that valid traffic never causes.
   */
  verify?: () => Promise<void>;
}
