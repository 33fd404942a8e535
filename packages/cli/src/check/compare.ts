import { breaks, breaksUnlessMigrated, cannotJudge, type Comparison, type Finding } from './findings';
import {
  areSame,
  contentsOf,
  type FieldView,
  type Form,
  type Json,
  type Lock,
  type ModelEntry,
  modelsIn,
  own,
  type RuleEntry,
  textOf,
} from './lock';
import { hasCode, imply, isOpaque, listsChoices, wordsFor } from './rules';
import { compareTypes, fallbackOf } from './types';

/** The forms that each use has data in. What `serialize` wrote is stored too, and is read back as input or as output. */
const FORMS_OF: Readonly<Record<Form, readonly Form[]>> = {
  stored: ['stored', 'input', 'output'],
  input: ['input'],
  output: ['output'],
};

/** All that is not known to be safe in going from one lock to the next. */
export function compare(old: Lock, next: Lock): Finding[] {
  const findings: Finding[] = [];
  const seen = new Set<string>();
  for (const [place, { type, uses }] of Object.entries(old.exports)) {
    const named = new Set([...modelsIn(type, old).values()].flatMap(({ contexts = [] }) => contexts));
    const counterpart = own(next.exports, place);
    for (const use of uses)
      for (const form of FORMS_OF[use])
        for (const context of use === 'stored' ? [undefined] : [undefined, ...named]) {
          const isWriting = use === 'output';
          const at: Comparison = {
            old,
            next,
            use,
            form,
            isWriting,
            context,
            contexts: [context, context],
            isMigrated: false,
            isWatched: false,
            place,
            findings,
            seen,
          };
          if (counterpart) compareTypes(type, counterpart.type, at, compareModels);
          else breaks(at, 'is no longer exported', 'If it was renamed, export it under the old name too');
        }
  }
  return findings;
}

/** A model in one context. */
interface Side {
  readonly name: string;
  readonly model: ModelEntry;
  readonly fields: readonly Named[];
}

type Named = FieldView & { readonly name: string };

function sideOf(name: string, { models }: Lock, context: string | undefined): Side {
  const model = models[name]!;
  const fields = Object.entries(model.fields).map(([key, field]) => ({
    ...(own(field.contexts, context) ?? field),
    name: key,
  }));
  return { name, model, fields };
}

function compareModels(oldName: string, nextName: string, outer: Comparison): void {
  const key = JSON.stringify([
    oldName,
    nextName,
    outer.use,
    outer.form,
    outer.contexts,
    outer.isMigrated,
    outer.isWatched,
  ]);
  if (outer.seen.has(key)) return;
  outer.seen.add(key);
  const [old, next] = [
    sideOf(oldName, outer.old, outer.contexts[0]),
    sideOf(nextName, outer.next, outer.contexts[1]),
  ];
  const hasNewMigration = compareVersions(old.model, next.model, { ...outer, place: oldName });
  const isWatched = outer.isWatched || hasCode([next.model.rules, next.model.code]);
  const at = { ...outer, place: oldName, isMigrated: outer.isMigrated || hasNewMigration, isWatched };
  if (hasNewMigration) breaksUnlessMigrated(at, 'has a new migration');
  compareCode(old.model.code, next.model.code, at);
  compareOtherKeys(old, next, at);
  if (at.isWriting) return compareWritten(old, next, at);
  compareRules(old.model.rules, next.model.rules, at);
  compareRead(old, next, at);
}

/** Gives whether data is now migrated further. */
function compareVersions(old: ModelEntry, next: ModelEntry, outer: Comparison): boolean {
  const at = { ...outer, isMigrated: false };
  const [before = [], after = []] = [old.migrations, next.migrations];
  if (old.versionKey !== undefined && old.versionKey !== next.versionKey)
    breaks(at, `no longer has its version in "${old.versionKey}"`, 'Keep its migrations and its versionKey');
  if (at.isWriting) return false;
  if (after.length < before.length)
    breaks(at, 'has lost a migration', 'Put it back, as the steps are counted');
  else if (!areSame(before, after.slice(0, before.length)))
    cannotJudge(at, 'has a migration that was edited or moved');
  return after.length > before.length;
}

function compareOtherKeys(old: Side, next: Side, at: Comparison): void {
  const [before, after] = [old.model.unknownKeys, next.model.unknownKeys];
  if (after === 'reject' && before !== after && !at.isWriting) return breaks(at, 'now refuses unknown keys');
  if (before === 'keep' && after !== before) return breaks(at, 'no longer keeps unknown keys');
  const anything = { kind: 'unknown' };
  if (before === 'reject' && at.isWriting && after === 'keep') breaks(at, 'may now write unknown keys');
  else if (before !== 'reject' && (old.model.rest ?? next.model.rest))
    compareTypes(
      old.model.rest ?? anything,
      next.model.rest ?? anything,
      { ...at, place: `${old.name}.*` },
      compareModels,
    );
  if ((after !== 'reject' && !next.model.rest) || at.isWriting || at.form === 'stored') return;
  // A model accepts the keys that it writes.
  const firstKeys = ({ fields }: Side, form: Form): string[] =>
    fields.flatMap((field) => field[form] ?? []).map((key) => /^(\\.|[^.])*/.exec(key)![0]);
  const accepted = [
    ...firstKeys(next, at.form),
    ...firstKeys(next, 'output'),
    // The loss of these is reported at their fields.
    ...(at.form === 'input' ? firstKeys(old, at.form) : []),
  ];
  for (const key of firstKeys(old, 'output'))
    if (!accepted.includes(key)) breaks(at, `may now refuse "${key}", which it used to write`);
}

function compareCode(
  old: Readonly<Record<string, Json>> = {},
  next: Readonly<Record<string, Json>> = {},
  at: Comparison,
): void {
  for (const name of Object.keys({ ...old, ...next }))
    if (!areSame(old[name], next[name]))
      cannotJudge(at, `has ${!(name in old) ? 'a new' : name in next ? 'a changed' : 'lost its'} "${name}"`);
}

function compareRules(old: readonly RuleEntry[] = [], next: readonly RuleEntry[] = [], at: Comparison): void {
  for (const rule of next.filter((each) => !imply(old, each))) {
    if (isOpaque(rule, old)) cannotJudge(at, `has a new or changed rule ${wordsFor(rule)}`);
    else breaks(at, `has the new or tighter rule ${wordsFor(rule)}`);
  }
}

/** The comparison of what two fields hold. */
function compareValues(old: Named, next: Named, at: Comparison): void {
  compareCode(old.code, next.code, at);
  if (old.nested === false && next.nested !== false && !at.isWriting) breaks(at, 'is now checked');
  const contexts = [old.nested || at.contexts[0], next.nested || at.contexts[1]] as const;
  const isWatched = at.isWatched || hasCode([next.rules, next.code]);
  compareTypes(old.type, next.type, { ...at, contexts, isWatched }, compareModels);
}

function areNested(one: string, other: string): boolean {
  return `${one}.`.startsWith(`${other}.`) || `${other}.`.startsWith(`${one}.`);
}

/** The keys that a field is read from. */
function keysOf(field: Named | undefined, { form }: Comparison): readonly string[] {
  return (!field?.computed && field?.[form]) || [];
}

function namesOf({ name, stored = [], input = [], output = [] }: Named): string[] {
  return [...stored, ...input, ...output, name];
}

function isRequired({ required }: Named, { form }: Comparison): boolean {
  return !!required?.includes(form === 'stored' ? form : 'input');
}

function namesakeIn({ fields }: Side, field: Named): Named | undefined {
  return fields.find(({ name }) => name === field.name);
}

/** Old data, as the new model reads it. Fields are matched by their keys, so a property may change its name. */
function compareRead(old: Side, next: Side, outer: Comparison): void {
  const placed = ({ name }: Named): Comparison => ({ ...outer, place: `${old.name}.${name}` });
  const sources = new Map<Named | undefined, Named>();
  for (const field of old.fields) {
    const at = placed(field);
    const namesake = namesakeIn(next, field);
    const keys = keysOf(field, at);
    const reader = [namesake, ...next.fields].find((each) =>
      keys.some((key) => keysOf(each, at).includes(key)),
    );
    const lost = keys.find((key) => !keysOf(reader, at).includes(key));
    if (lost !== undefined && !namesake)
      breaks(at, 'is gone', `If it was renamed, give the new field the alias "${lost}"`);
    else if (lost !== undefined) breaks(at, `is no longer read from "${lost}"`, 'Go on reading that key');
    if (reader) compareReaders(field, reader, old, next, at);
    else if (!keys.length && !areSame(field.default, namesake?.default)) {
      // Where it is not read, it always has its default.
      if ((namesake && field.default !== undefined) || at.isWatched || hasCode(next.model))
        cannotJudge(at, 'has another default');
    }
    sources.set(reader, field);
  }

  // A client may send back what it was sent.
  const sent = old.fields.flatMap((field) => [
    ...keysOf(field, outer),
    ...((outer.form !== 'stored' && field.output) || []),
  ]);
  for (const field of next.fields) {
    const at = placed(field);
    const namesake = namesakeIn(old, field);
    const newKeys = keysOf(field, at).filter((key) => !keysOf(sources.get(field), at).includes(key));
    const isNew = newKeys.length > 0 && !sources.has(field);
    // A key that a field goes by in any form is no longer kept.
    const unkept =
      old.model.unknownKeys === 'keep'
        ? namesOf(field).filter((key) => !old.fields.flatMap(namesOf).includes(key))
        : [];
    const taken = newKeys.find((key) => sent.some((each) => areNested(each, key))) ?? unkept[0];
    if (isNew && isRequired(field, at))
      breaksUnlessMigrated(
        at,
        'is new here, and is required',
        'Make it optional, or give it a valid default',
      );
    else if (isNew && namesake && !keysOf(namesake, at).length)
      cannotJudge(at, 'is now read, where it was ignored');
    else if (isNew && judgesAbsence(field))
      cannotJudge(at, 'is new, and has a rule that may refuse data without it');
    else if (!namesake && !sources.has(field) && field.default !== undefined && at.isWatched)
      cannotJudge(at, 'is new, and has a default that a function may read');
    if (taken !== undefined)
      cannotJudge(at, `now takes the key "${taken}", where old data may have anything`);
    if (field.computed && field.rules) {
      compareRules(namesake?.rules, field.rules, at);
      compareCode(namesake?.code, field.code, at);
    }
  }
}

/** Whether a function of the user's runs on a field that data lacks. */
function judgesAbsence({ rules = [], default: initial, code }: Named): boolean {
  return rules.some(
    (rule) => hasCode(rule) && (rule[0] === 'when' || initial !== undefined || !!code?.untyped),
  );
}

/** What a field holds if data lacks it. */
function whenAbsent({ default: initial, optional, type }: Named): Json | undefined {
  const fallback = fallbackOf(type);
  return initial === undefined && !optional && fallback ? (fallback.detail as Json[])[0] : initial;
}

/** Two fields that read one key. */
function compareReaders(field: Named, reader: Named, old: Side, next: Side, at: Comparison): void {
  if (reader.name !== field.name && namesakeIn(old, reader)) breaks(at, `is now read into ${reader.name}`);
  else if (reader.name !== field.name && (at.isWatched || hasCode(next.model)))
    cannotJudge(at, `is now named ${reader.name}, and a function may use the old name`);
  if (isRequired(reader, at) && !isRequired(field, at))
    breaksUnlessMigrated(at, 'is now required', 'Keep it optional, or give it a valid default');
  else if (!isRequired(field, at) && !areSame(whenAbsent(field), whenAbsent(reader)))
    cannotJudge(at, 'has another default');
  // What was let go may now be kept, and meet a rule that never saw it.
  const mayMeetRule = at.use === 'input' && (reader.rules ?? next.model.rules ?? at.isWatched);
  const demands = ({ rules, type }: Named, lock: Lock): unknown[] => [rules, contentsOf(type, lock)];
  if (
    mayMeetRule &&
    /"kind": "(fallback|skipInvalid)"/.test(textOf(field.type)) &&
    !areSame(demands(field, at.old), demands(reader, at.next))
  )
    cannotJudge(at, 'may now let other values go, so rules may see other values');
  if (reader.fixed && !field.fixed && at.use === 'input')
    breaks(at, 'is now read-only, so a patch of it is refused');
  const shared = (one: Named, other: Named): string[] =>
    keysOf(one, at).filter((key) => keysOf(other, at).includes(key));
  if (!areSame(shared(field, reader), shared(reader, field)))
    breaks(at, 'now prefers another of its keys', 'Keep their order');
  const earlier = ({ follows }: Named): string[] | undefined =>
    follows?.filter((name) => [old, next].every(({ model }) => own(model.fields, name)));
  if (field.follows && !areSame(earlier(field), earlier(reader)))
    cannotJudge(at, 'is loaded in another order among the fields, which its functions may read');
  compareRules(field.rules, reader.rules, at);
  compareValues(field, reader, at);
}

/** What the new model writes, as an old client reads it. */
function compareWritten(old: Side, next: Side, outer: Comparison): void {
  const keyOf = ({ output }: Named): string | undefined => output?.[0];
  for (const field of old.fields.filter(keyOf)) {
    const at = { ...outer, place: `${old.name}.${field.name}` };
    const writer = next.fields.find((each) => keyOf(each) === keyOf(field));
    if (!writer) {
      if (!namesakeIn(next, field))
        breaks(at, 'is gone', `If it was renamed, give the new field the alias "${keyOf(field)}"`);
      else breaks(at, `is no longer written as "${keyOf(field)}"`);
      continue;
    }
    if (writer.name !== field.name && namesakeIn(old, writer))
      breaks(at, `has its key taken by ${writer.name}`);
    if (writer.optional && !field.optional) breaks(at, 'may now be absent');
    for (const rule of field.rules?.filter(listsChoices) ?? [])
      if (!imply(writer.rules ?? [], rule))
        breaks(at, `may now have values that ${wordsFor(rule)} did not allow`);
    compareValues(field, writer, at);
  }
  for (const field of next.fields.filter(
    (each) => keyOf(each) && !old.fields.some((other) => keyOf(other) === keyOf(each)),
  )) {
    const at = { ...outer, place: `${old.name}.${field.name}` };
    if (old.fields.some((each) => each.name === field.name && !keyOf(each)))
      breaks(at, 'was hidden, and is now written');
    else if (old.model.unknownKeys === 'reject' || old.model.rest)
      breaks(at, 'is a new key, which the old JSON Schema may refuse');
  }
}
