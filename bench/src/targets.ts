import { type ContenderId, contenders, ours, parsers } from './contenders.ts';
import { type FeatureId, features } from './data/features.ts';
import { table, threeDigits } from './report/format.ts';
import { type Result, best, find } from './runner/results.ts';
import { workloads } from './workloads/index.ts';
import type { Metric } from './workloads/workload.ts';

export interface Verdict {
  what: string;
  against: string;
  ratio: number;
  limit: number;
  met: boolean;
}

/** Gives nothing when the run lacks a figure that it needs. */
type Target = (results: Result[]) => Verdict | undefined;

export const verdict = (what: string, against: string, ratio: number, limit: number): Verdict => ({
  what,
  against,
  ratio,
  limit,
  met: ratio <= limit,
});

function ratioTo(
  peer: ContenderId,
  workload: string,
  limit: number,
  subject: ContenderId = 'entt',
  metric: Metric = 'nanoseconds',
): Target {
  return (results) => {
    const [own, theirs] = [subject, peer].map((id) => best(find(results, workload, id), metric));
    if (own === undefined || theirs === undefined) return undefined;
    return verdict(
      subject === 'entt-interpreted' ? `${workload}, no codegen` : workload,
      contenders[peer].label,
      own / theirs,
      limit,
    );
  };
}

/** Which peers copy and strip is what the checks saw. It takes all of them to know the fastest. */
const fastestCopyingPeer: Target = (results) => {
  const peers = parsers
    .filter((id) => !ours.includes(id) && id !== 'hand')
    .map((id) => find(results, 'flat', id));
  if (peers.some((peer) => best(peer, 'nanoseconds') === undefined)) return undefined;
  const [closest] = peers
    .flatMap((peer) =>
      peer && !peer.rounds[0].gaps.some((gap) => gap === 'copy' || gap === 'strip') ? peer : [],
    )
    .flatMap(({ contender }) => ratioTo(contender, 'flat', 1)(results) ?? [])
    .sort((first, second) => second.ratio - first.ratio);
  return closest && { ...closest, against: `${closest.against} (the fastest peer that copies and strips)` };
};

/** Ten times the rows may cost `factor` times as much, or as many times as it costs the hand-written mapper. */
function growth(metric: Metric, factor: number): Target {
  return (results) => {
    const [own, hand] = (['entt', 'hand'] as const).map((id) => {
      const [small, large] = ['rows-100k', 'rows-1m'].map((workload) =>
        best(find(results, workload, id), metric),
      );
      return small === undefined || large === undefined ? undefined : large / small;
    });
    if (own === undefined || hand === undefined) return undefined;
    const what = `rows-1m, ${metric === 'bytes' ? 'memory' : 'time'}`;
    return verdict(
      what,
      `rows-100k (${factor}, or hand-written's ${hand.toFixed(1)})`,
      own,
      Math.max(factor, hand),
    );
  };
}

/** An operation on a large order may cost as much as parsing it so many times. */
function parses(workload: string, limit: number): Target {
  return (results) => {
    const baseline = workload.replace(/-.*/, '-parse');
    const [own, parse] = [workload, baseline].map((id) => best(find(results, id, 'entt'), 'nanoseconds'));
    return own && parse ? verdict(workload, baseline, own / parse, limit) : undefined;
  };
}

/** As a multiple of compiled zod's time. Any other feature may take 0.8. */
const featureLimits: Partial<Record<string, number>> = {
  none: 0.65,
  query: 1,
  patch: 2,
  'read-only': 1.5,
  set: 1.5,
} satisfies Partial<Record<FeatureId, number>>;

const targets: Target[] = [
  ratioTo('zod-compiled', 'realistic', 1),
  ratioTo('valibot', 'realistic', 0.8, 'entt-interpreted'),
  ...(['typia', 'sury', 'zod-compiled'] as const).map((peer) => ratioTo(peer, 'small', 1.2)),
  ratioTo('typia', 'small-is', 1.2),
  ratioTo('json', 'small-stringify', 0.7),
  ratioTo('sury', 'small-stringify', 1),
  ...Object.keys(features).map((id) => ratioTo('zod-compiled', `feature-${id}`, featureLimits[id] ?? 0.8)),
  parses('large-patch', 1),
  ...['patch', 'diff-field', 'diff-line', 'diff-list']
    .flatMap((id) => [`edit-${id}`, `edit-${id}-rule`])
    .map((id) => parses(id, 0.1)),
  ...['clone', 'equals', 'commit', 'is-changed'].map((id) => parses(`large-${id}`, 3)),
  ...['order', 'github'].flatMap((workload) => [
    ratioTo('zod-compiled', workload, workload === 'order' ? 0.65 : 0.8),
    ratioTo('hand', workload, 1.5),
    ratioTo('class-validator', workload, 1 / 75),
  ]),
  fastestCopyingPeer,
  ...['flat', 'order', 'github'].flatMap((workload) => [
    ratioTo('valibot', workload, 1, 'entt-interpreted'),
    ratioTo('zod-jitless', workload, 1, 'entt-interpreted'),
  ]),
  ratioTo('zod', 'invalid', 1),
  ratioTo('zod-compiled', 'invalid', 1),
  ratioTo('hand', 'serialize', 1.2),
  ...['pipe-small', 'pipe-large'].map((id) => ratioTo('validation-pipe', id, 0.1, 'accelerated')),
  ratioTo('mobx', 'watch', 1),
  ratioTo('plain-class', 'read', 1.1),
  ratioTo('plain-class', 'write', 1.1),
  ratioTo('plain-class', 'memory', 1.1, 'entt', 'bytes'),
  growth('nanoseconds', 12),
  growth('bytes', 11),
  ratioTo('zod-compiled', 'startup', 1),
  ...workloads
    .filter((workload) => workload.contenders.includes('entt-released'))
    .map(({ id }) => ratioTo('entt-released', id, 1.1)),
];

export const judgeTargets = (results: Result[]): Verdict[] =>
  targets.flatMap((target) => target(results) ?? []);

/** For the console alone: the manual gives results, and no targets. */
export function describeVerdicts(verdicts: Verdict[], total = targets.length): string {
  const rows = verdicts.map(({ what, against, ratio, limit, met }) => [
    what,
    against,
    threeDigits(ratio),
    threeDigits(limit),
    met ? 'met' : 'MISSED',
  ]);
  const metCount = verdicts.filter(({ met }) => met).length;
  return (
    `Targets: ${metCount} met, ${verdicts.length - metCount} missed, ${total - verdicts.length} not measured. ` +
    "A ratio is entt-models' figure divided by the other one.\n\n" +
    table(['Workload', 'Against', 'Ratio', 'At most', 'Result'], rows)
  );
}
