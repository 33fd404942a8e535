import * as entt from 'entt-models';
import type { Context, Dice, Request } from './inputs';
import { modelOf, type Model } from './models';
import { has } from './plans';

/** What an operation works with. */
export interface Table {
  model: Model;
  instance: any;
  history: entt.UndoHistory;
  options: { context?: Context; skipAsync?: boolean };
  /** What would be sent on to a database. */
  updates: object[];
  dice(form: Request['form']): Dice;
  /** Data for the whole model, which is noted. */
  data(request: Omit<Request, 'seed'>): any;
  /** Adds a value to the transcript that a failure prints. */
  note<T>(value: T): T;
}

const WHOLE = { form: 'input', mayBeOld: true } as const;
const PART = { form: 'input', isPartial: true } as const;

/** The instances in a value, outermost first. A history cannot see an edit inside a frozen one. */
function instancesIn(value: any, depth = 8): any[] {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value) || !depth) return [];
  const fields = modelOf(value)?.kept.map(({ name }) => value[name]);
  const parts = fields ?? Object.values(value instanceof Map || value instanceof Set ? [...value] : value);
  return [...(fields ? [value] : []), ...parts.flatMap((part) => instancesIn(part, depth - 1))];
}

/** Assigns to a field at any depth, or takes an item from a list in place. */
function edit(t: Table, turn = '') {
  const dice = t.dice('values').at(turn);
  const target = dice.among('target', instancesIn(t.instance));
  const model = modelOf(target)!;
  // A `partial` with no tag may be an instance of the base class.
  const isBase = has(model, 'subtypes') && !target.kind;
  const fields = model.kept.filter((field) => !(isBase && has(field, 'inSubclass')));
  const field = dice.among('field', fields);
  // An assignment would go round the constructor.
  if (!field || has(model, 'construct', 'frozen')) return;
  t.note(`${model.name}.${field.name}`);
  if (Array.isArray(target[field.name]) && dice.roll('in place', 2)) {
    t.note('shift');
    return void target[field.name].shift();
  }
  if (has(field, 'readOnly', 'noSet')) return;
  const isCleared = has(field, 'optional') && !dice.roll('cleared', 3);
  const drawn: any = t.note(isCleared ? undefined : dice.of(field, model).value(field));
  // An assignment makes no model and runs no step of `normalized`, so the program does.
  const isLoaded = drawn != null && (field.model || /^(trimmed|lowered|rounded)$/.test(field.core as string));
  const value = isLoaded ? entt.create(field.type, drawn, { skipAsync: true }) : drawn;
  try {
    target[field.name] = value;
  } catch (error) {
    // An assignment lets the error of a setter through.
    if (!(error instanceof RangeError && error.message === 'is refused')) throw error;
  }
}

/** Has a list hold its first item twice. */
function share(t: Table) {
  const editable = instancesIn(t.instance).filter((each) => !has(modelOf(each)!, 'construct'));
  const values = editable.flatMap((each) => modelOf(each)!.kept.map(({ name }) => each[name]));
  const list = t.dice('values').among(
    'list',
    values.filter((value) => Array.isArray(value) && modelOf(value[0])),
  );
  list?.push(t.note(list[0]));
}

/** Data as a query sends it: nested by brackets, with a blank for null. */
export function asQuery(data: unknown, name = '', query = new URLSearchParams()): URLSearchParams {
  if (typeof data !== 'object' || data === null)
    query.append(name, typeof data === 'symbol' ? '' : String(data ?? ''));
  // Bad data may have a cycle.
  else if (name.length < 100)
    for (const [key, part] of Object.entries(data)) asQuery(part, name ? `${name}[${key}]` : key, query);
  return query;
}

/** Parses input with a model that lacks one field, as a request's body is parsed. */
function body({ model, dice, data, note, options }: Table): any {
  const fields = model.kept.filter((field) => field !== model.summarized && !has(field, 'inSubclass'));
  const leftOut = dice('input').among('left out', fields);
  if (!leftOut || has(model, 'construct', 'taggedUnion')) return {};
  const Body = entt.omit<any, any>(model.type, note([leftOut.name]));
  return entt.parse(Body, data({ ...WHOLE, leftOut }), options);
}

const changes = (t: Table) => entt.parsePatch(t.instance.constructor, t.data(PART), t.options);

/** Changes that were read before the instance's class or the caller's context was known. */
function earlyChanges({ model, instance, data, options: { skipAsync } }: Table) {
  return entt.parsePatch(instance instanceof model.Base ? model.Base : instance.constructor, data(PART), {
    skipAsync,
  });
}

function jsonPatch({ model, dice, note }: Table): any {
  const keys = dice('output').among('count', [['1'], ['1'], ['1', '2']]);
  return note(keys.map((key) => dice('output').at(key).operation(model)));
}

/** Each gives a new instance, or changes the present one. */
type Operations = Record<string, (table: Table) => unknown>;

export const CHECKED = {
  parse: (t) => entt.parse(t.model.type, t.data(WHOLE), t.options),
  create: (t) => entt.create(t.model.type, t.data({ form: 'values' }), t.options),
  createFromBody: (t) => entt.create(t.model.type, body(t), t.options),
  patch: (t) => entt.patch(t.instance, t.data(PART), t.options),
  patchByKey: (t) => entt.patch(t.instance, t.data(PART), { ...t.options, records: 'merge' }),
  patchAsync: (t) => entt.patchAsync(t.instance, t.data(PART), { context: t.options.context }),
  patchFromBody: (t) => entt.patch(t.instance, body(t), t.options),
  parsePatch: (t) => entt.patch(t.instance, changes(t), t.options),
  parsePatchEarly: (t) => entt.patch(t.instance, earlyChanges(t), t.options),
  parseQuery: (t) =>
    entt.parse(t.model.type, asQuery(t.data({ form: 'input' })), { ...t.options, source: 'query' }),
  patchFromForm: (t) =>
    entt.patch(t.instance, asQuery(t.data(PART)), { ...t.options, source: 'form', blanks: 'clear' }),
  applyDiff: (t) => entt.applyDiff(t.instance, jsonPatch(t), t.options),
  transaction: (t) => entt.transaction(t.instance, () => (edit(t, '1'), edit(t, '2')), t.options),
} satisfies Operations;

export const OPERATIONS = {
  ...CHECKED,
  cast: (t) => entt.cast(t.model.type, t.data(WHOLE), t.options),
  deserialize: (t) => entt.deserialize(t.instance, t.data(PART), t.options),
  merge: (t) => entt.merge(t.instance, t.data({ ...PART, form: 'values' }), t.options),
  mergeFromBody: (t) => entt.merge(t.instance, body(t), t.options),
  toUpdate: (t) => void t.updates.push(entt.toUpdate(changes(t))),
  edit: (t) => edit(t),
  share,
  update: (t) => void entt.update(t.instance, () => edit(t)),
  group: (t) => t.history.group(() => edit(t)),
  clone: (t) => entt.clone(t.instance),
  commit: (t) => entt.commit(t.instance),
  rollback: (t) => entt.rollback(t.instance),
  undo: (t) => void t.history.undo(),
  undoAndRedo: (t) => void (t.history.undo() && t.history.redo()),
} satisfies Operations;

export type OperationName = keyof typeof OPERATIONS;
