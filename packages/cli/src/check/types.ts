import { breaks, cannotJudge, type Comparison } from './findings';
import { areSame, type Choosing, contentsOf, type Json, type Lock, own, type Shape, textOf } from './lock';

type CompareModels = (old: string, next: string, at: Comparison) => void;

/** Whether a new wrapper only adds to what a type takes. Text may be another option's, or may not be JSON. */
function onlyAdds(wrapper: Shape, { next, use }: Comparison): boolean {
  if (wrapper.kind === 'coerced') return !textOf(contentsOf(wrapper, next)).includes('"kind": "union"');
  return /^(fallback|skipInvalid)$/.test(wrapper.kind) || (wrapper.kind === 'jsonText' && use === 'stored');
}

/** All wrappers, none of which has a say in what is written. */
const WRAPPER = /^(coerced|jsonText|fallback|skipInvalid|delimited|normalized)$/;

/** The fallback that fills a missing field of this type. It does so through any wrapper. */
export function fallbackOf(shape: Shape): Shape | undefined {
  if (shape.kind === 'fallback') return shape;
  return shape.kind === 'nullable' || WRAPPER.test(shape.kind) ? fallbackOf(shape.of![0]!) : undefined;
}

export function wordsFor({ kind, detail, of = [] }: Shape): string {
  if (kind === 'model') return detail as string;
  if (kind.endsWith('enum')) return `${kind} ${textOf(detail)}`;
  return of.length ? `${kind}(${of.map(wordsFor).join(', ')})` : kind;
}

/** Reports each way in which a value that one side gives could be refused or misread by the other. */
export function compareTypes(old: Shape, next: Shape, at: Comparison, compareModels: CompareModels): void {
  const compare = (one: Shape, other: Shape, inner = at): void =>
    compareTypes(one, other, inner, compareModels);
  const [inOld, inNext] = [old.of?.[0], next.of?.[0]] as [Shape, Shape];
  const [giver, taker] = at.isWriting ? [next, old] : [old, next];
  const changed = `changed from ${wordsFor(old)} to ${wordsFor(next)}`;
  const isRecursive = (shape: Shape): boolean => shape.kind === 'again' || !!shape.of?.some(isRecursive);
  if ((isRecursive(old) || isRecursive(next)) && !areSame(old, next))
    return cannotJudge(at, 'has a changed type that holds itself');

  if (old.kind === 'nullable' || next.kind === 'nullable') {
    if (taker.kind !== 'nullable' && taker.kind !== 'unknown')
      breaks(
        at,
        at.isWriting ? 'may now be null' : 'no longer takes null',
        at.isWriting ? undefined : 'Keep it nullable',
      );
    return compare(old.kind === 'nullable' ? inOld : old, next.kind === 'nullable' ? inNext : next);
  }
  if (old.kind !== next.kind || at.isWriting) {
    if (WRAPPER.test(next.kind) && (at.isWriting || !textOf(old).includes(`"${next.kind}"`))) {
      if (!at.isWriting && !onlyAdds(next, at)) cannotJudge(at, `is now ${next.kind}`);
      return compare(old, inNext);
    }
    if (WRAPPER.test(old.kind)) {
      if (!at.isWriting) (old.kind === 'normalized' ? cannotJudge : breaks)(at, `is no longer ${old.kind}`);
      return compare(inOld, next);
    }
  }
  if (old.kind === 'union' || next.kind === 'union') return compareUnions(old, next, at, compare);
  if (old.kind === 'model' && next.kind === 'model')
    return compareModels(old.detail as string, next.detail as string, at);
  for (const [name, value] of Object.entries(old.names ?? {})) {
    const now = own(next.names, name) ?? value;
    if (now !== value)
      breaks(
        at,
        `now has ${name} as ${textOf(now)}, which was ${textOf(value)}`,
        'Give each member its old value',
      );
  }
  if (giver.kind === 'enum' && taker.kind === 'enum') {
    const lost = (giver.detail as Json[]).filter((value) => !(taker.detail as Json[]).includes(value));
    if (!lost.length) return;
    if (at.isWriting)
      return breaks(
        at,
        `may now be ${lost.map(textOf).join(' or ')}`,
        'Tell your clients first, and consider an open enum',
      );
    return breaks(at, `no longer takes ${lost.map(textOf).join(' or ')}`, 'Keep the member');
  }
  if (holdsAllOf(taker, giver)) return;
  if (giver.kind === 'keyed' && taker.kind !== 'keyed')
    return at.isWriting ? compare(old, inNext) : compare(inOld, next);
  if (taker.kind === 'unknown' && giver.kind !== 'unknown')
    return at.isWriting ? undefined : cannotJudge(at, changed);
  if (old.kind === 'Date' && next.kind === 'dateTime') return;
  // They are the same on the wire.
  if ([old, next].every(({ kind }) => kind === 'record' || kind === 'map')) return compare(inOld, inNext);
  if (old.kind !== next.kind || old.of?.length !== next.of?.length) return breaks(at, changed);
  if (!areSame(old.detail, next.detail)) cannotJudge(at, `has other arguments or functions for ${old.kind}`);
  old.of?.forEach((part, index) => compare(part, next.of![index]!));
}

/** Whether one scalar has every value of another, and reads it in the same way. */
function holdsAllOf(taker: Shape, giver: Shape): boolean {
  const baseOf = ({ kind, detail }: Shape): string =>
    kind !== 'open enum' ? kind : typeof (detail as Json[])[0] === 'string' ? 'String' : 'Number';
  const [wide, narrow] = [baseOf(taker), baseOf(giver)];
  if (!/^(String|Number|Integer|Boolean)$/.test(wide)) return false;
  if (narrow !== 'enum') return narrow === wide || (narrow === 'Integer' && wide === 'Number');
  const isHeld = (value: Json): boolean =>
    wide === 'Integer' ? Number.isSafeInteger(value) : typeof value === wide.toLowerCase();
  return (giver.detail as Json[]).every(isHeld);
}

/** A type as a choice among options, of which it may be the only one. */
interface Choice extends Choosing {
  readonly lock: Lock;
  /** Those that a tag names, by its value as text. */
  readonly tagged: Map<string, Shape>;
  readonly other: Shape | undefined;
  readonly untagged: readonly Shape[];
}

function choiceOf(shape: Shape, lock: Lock): Choice {
  const model = shape.kind === 'model' ? lock.models[shape.detail as string] : undefined;
  const choosing =
    shape.kind === 'union'
      ? (shape.detail as Choosing)
      : { version: model?.migrations && model.migrations.length + 1 };
  const options = shape.kind === 'union' ? [...shape.of!] : [shape];
  const { tag, otherwise }: Choosing = choosing;
  const other = otherwise && options.pop();
  const tagged = new Map<string, Shape>();
  for (const option of tag ? options : []) {
    const values = tagOf(option, tag!, lock);
    for (const value of values ?? []) tagged.set(textOf(value), option);
  }
  return {
    ...choosing,
    lock,
    tagged,
    other,
    untagged: options.filter((option) => ![...tagged.values()].includes(option)),
  };
}

function bare(shape: Shape): Shape {
  return WRAPPER.test(shape.kind) ? bare(shape.of![0]!) : shape;
}

function tagOf(option: Shape, tag: string, lock: Lock): Json[] | undefined {
  const { kind, detail } = bare(option);
  return kind === 'model'
    ? (bare(lock.models[detail as string]!.fields[tag]!.type).detail as Json[])
    : undefined;
}

function compareUnions(
  oldShape: Shape,
  nextShape: Shape,
  outer: Comparison,
  compare: (old: Shape, next: Shape, at: Comparison) => void,
): void {
  const [old, next] = [choiceOf(oldShape, outer.old), choiceOf(nextShape, outer.next)];
  const at = {
    ...outer,
    isMigrated: outer.isMigrated || (!outer.isWriting && (next.version ?? 1) > (old.version ?? 1)),
  };
  const [giver, taker] = at.isWriting ? [next, old] : [old, next];
  const pair = (given: Shape, taken: Shape): void =>
    at.isWriting ? compare(taken, given, at) : compare(given, taken, at);
  const lacks = (option: string): void =>
    at.isWriting
      ? breaks(at, `may now be ${option}`)
      : breaks(at, `no longer takes ${option}`, 'Keep the option');
  if (old.tag !== next.tag)
    return breaks(at, `is now told apart by ${next.tag ?? 'no tag'}, and was by ${old.tag ?? 'no tag'}`);
  if (!areSame(old.pick, next.pick)) cannotJudge(at, 'has another pick function');

  for (const [value, option] of giver.tagged) {
    const counterpart = taker.tagged.get(value);
    if (counterpart) pair(option, counterpart);
    else if (at.isWriting && taker.other) pair(option, taker.other);
    else lacks(`${wordsFor(option)} (${old.tag} ${value})`);
  }
  if (giver.other && taker.other) pair(giver.other, taker.other);
  else if (giver.other) lacks(`an unknown ${old.tag}`);
  if (giver.other && [...taker.tagged.keys()].some((value) => !giver.tagged.has(value)))
    cannotJudge(at, `has a ${old.tag} that has moved between otherwise and an option of its own`);

  giver.untagged.forEach((option, index, all) => {
    const same = taker.untagged.findIndex((each) => areSame(each, option));
    const counterpart = taker.untagged[same < 0 ? index : same];
    if (!counterpart || (same < 0 && all.some((each) => areSame(each, counterpart))))
      return lacks(wordsFor(option));
    pair(option, counterpart);
    if (old.pick) return;
    // The first option that fits takes a value, so one that has moved up or changed may take it from another.
    if (same >= 0 && same !== index && !at.isWriting)
      return breaks(at, 'has its options in another order', 'Add options at the end');
    const hasChanged = !areSame(contentsOf(option, giver.lock), contentsOf(counterpart, taker.lock));
    const rivals = at.isWriting
      ? taker.untagged.slice(0, taker.untagged.indexOf(counterpart))
      : all.slice(index + 1);
    if (hasChanged && rivals.some((rival) => mayOverlap(counterpart, rival)))
      cannotJudge(at, `has a changed option, ${wordsFor(option)}, that may now be confused with another`);
  });
}

function mayOverlap(one: Shape, other: Shape): boolean {
  const kinds = [one.kind, other.kind];
  return !(kinds.includes('model') && kinds.some((kind) => /^([A-Z]|enum|open enum)/.test(kind)));
}
