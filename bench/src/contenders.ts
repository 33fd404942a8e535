import type { Gap } from './checks/gaps.ts';

export interface Contender {
  label: string;
  /** The folder in libraries/. Its common.ts tells apart the contenders that share it. */
  library: string;
  /** What it may leave undone. Anything else fails the check; the report notes only what was seen. */
  excused: Gap[];
}

const plain: Gap[] = ['instances', 'rename'];

/** In the order in which a round runs them, which keeps those that a target compares close together. */
export const contenders = {
  'hand-platform': { label: 'hand-written, built-in Date I/O', library: 'hand', excused: ['instances'] },
  hand: { label: 'hand-written', library: 'hand', excused: ['instances'] },
  json: { label: 'JSON.stringify', library: 'hand', excused: [] },
  'entt-released': { label: 'entt-models, last release', library: 'entt', excused: [] },
  entt: { label: 'entt-models', library: 'entt', excused: [] },
  'zod-compiled': { label: 'zod, compiled', library: 'zod', excused: plain },
  typia: { label: 'typia', library: 'typia', excused: ['instances', 'dates'] },
  sury: { label: 'Sury', library: 'sury', excused: [...plain, 'copy'] },
  zod: { label: 'zod', library: 'zod', excused: plain },
  arktype: { label: 'ArkType', library: 'arktype', excused: [...plain, 'copy'] },
  ajv: { label: 'Ajv', library: 'ajv', excused: [...plain, 'copy', 'strip', 'dates'] },
  'zod-jitless': { label: 'zod, jitless', library: 'zod', excused: plain },
  'entt-interpreted': { label: 'entt-models, no codegen', library: 'entt', excused: [] },
  valibot: { label: 'Valibot', library: 'valibot', excused: plain },
  'class-validator': {
    label: 'class-transformer + class-validator',
    library: 'class-validator',
    excused: ['rename'],
  },
  'validation-pipe': { label: 'ValidationPipe (class-validator)', library: 'class-validator', excused: [] },
  accelerated: { label: 'entt-models, accelerate(pipe)', library: 'class-validator', excused: [] },
  unvalidated: { label: 'no validation', library: 'hand', excused: ['instances', 'strip', 'dates'] },
  'plain-class': { label: 'plain class', library: 'hand', excused: [] },
  mobx: { label: 'MobX', library: 'mobx', excused: [] },
  vue: { label: 'Vue', library: 'vue', excused: ['oneField'] },
} satisfies Record<string, Contender>;

export type ContenderId = keyof typeof contenders;

export const ours: ContenderId[] = ['entt', 'entt-interpreted'];

export const parsers: ContenderId[] = [
  ...ours,
  'hand',
  'zod-compiled',
  'zod',
  'zod-jitless',
  'arktype',
  'valibot',
  'ajv',
  'typia',
  'sury',
  'class-validator',
];
