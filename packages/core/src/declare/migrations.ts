import { objectsIn } from '../compare/contents';
import { areEqual } from '../compare/equal';
import { cloneValue } from '../instance/construct';
import { DefinitionError, misuse } from '../issues/errors';
import { UNREADABLE, wrongType } from '../issues/issue';
import type { Report } from '../issues/report';
import { makeExact, spellings } from '../load/exact-numbers';
import { Call } from '../plan/call';
import type { Field } from '../schema/field';
import type { EntityOptions } from '../schema/options';
import type { Version } from '../schema/registry';
import { schemaFor } from '../schema/schema';
import {
  isObject,
  isPlain,
  isPromise,
  isRecordLike,
  member,
  put,
  remember,
  type Members,
} from '../shared/objects';
import { isModelInstance } from '../types/model';
import type { Loan, Read, ReadCall, ReadMode } from '../types/type';

/** The migrated data, or the version whose step failed. */
type Outcome = Members | number;

export function versionOf(
  { migrations, versionKey }: EntityOptions,
  fields: readonly Field[],
  lineage: readonly { options: EntityOptions }[],
): Version | undefined {
  if (!migrations) return versionKey === undefined ? undefined : misuse('versionKey needs migrations');
  if (lineage.some(({ options }) => options.migrations?.some((step, index) => step !== migrations[index])))
    misuse(`the migrations of a subclass must start with its parent's, as in [...parentSteps, ownStep]`);
  const key = versionKey ?? '_v';
  const current = migrations.length + 1;
  const clash = fields.find(({ from, to }) => [...from, to].some((path) => path[0] === key));
  if (clash)
    misuse(`"${key}" is the key of the version and of ${clash.name}: choose another with versionKey`);

  const versionIn = (input: unknown, mode: ReadMode): unknown => {
    const version = member(input, key);
    return mode.isText && typeof version === 'string' ? +version || version : version;
  };
  const refuse = (mode: ReadMode, call: Report): void => {
    const message = migratesIn(mode)
      ? `must be a version from 1 to ${current}; newer data needs a newer program`
      : `must be ${current}, as a patch, a query or a form is not migrated`;
    call.refuse({ ...wrongType(`version ${current}`), message, path: [key] });
  };

  const runSteps = (input: unknown, from: number): Outcome => {
    // A step may edit what it is given, and the input is the caller's.
    let data: unknown = cloneValue({ ...(input as Members) });
    for (let version = from; version < current; version++) {
      delete (data as Members)[key];
      try {
        data = migrations[version - 1]!(data);
      } catch (error) {
        if (error instanceof DefinitionError) throw error;
        return version;
      }
      if (isPromise(data)) misuse(`The migration from version ${version} must not give a promise`);
      if (!isPlain(data)) return version;
      data = { ...data };
    }
    put(data as Members, key, current);
    return data as Members;
  };

  const migrate = (input: Members, from: number, call: ReadCall): Outcome => {
    const data = runSteps(input, from);
    const spelling = spellings.get(input);
    if (spelling && isPlain(data) && !areEqual(input, spelling.literals)) {
      // Steps expect numbers, which have lost digits. A second run, on their text, shows where each one went.
      const literals = runSteps(spelling.literals, from);
      if (isPlain(literals) && isTraceable(spelling.literals as Members, data, literals))
        makeExact(data, { ...spelling, literals }, new Call((call as Call).options));
    }
    return data;
  };
  const once = outcomeKeeper();

  const migrating =
    (read: Read, mode: ReadMode): Read =>
    (input, call, depth) => {
      if (!isRecordLike(input) || isModelInstance(input)) return read(input, call, depth);
      const version = versionIn(input, mode) ?? (migratesIn(mode) ? 1 : current);
      if (version === current) return read(input, call, depth);
      const isOlder = Number.isInteger(version) && (version as number) >= 1 && (version as number) < current;
      if (!isOlder || !migratesIn(mode)) return (refuse(mode, call), input);
      const outcome = once(input, call, () => migrate(input, version as number, call));
      if (typeof outcome !== 'number') return read(outcome, call, depth);
      call.refuse({
        ...UNREADABLE,
        message: `could not be brought from version ${outcome} to ${outcome + 1}`,
      });
      return input;
    };

  return {
    key,
    current,
    steps: migrations,
    migrating(read, mode, subtypes) {
      // A migration may bring in the tag, so one that all subtypes share runs before a subtype is chosen.
      const isShared = (subtypes?.parts ?? []).every(
        ({ model }) => schemaFor(model!).version?.steps === migrations,
      );
      return mode.isWire && isShared ? migrating(read, mode) : read;
    },
    refuseOther(input, mode, call) {
      if ((versionIn(input, mode) ?? current) !== current) refuse(mode, call);
    },
  };
}

/** A step is written for JSON, and would misread the text of a query or a form. */
function migratesIn({ migrates, hasBlanks }: ReadMode): boolean {
  return migrates && !hasBlanks;
}

/** Numbers that round alike could change places in a step that compares them, so then both runs have to agree. */
function isTraceable(spelt: object, data: object, literals: object): boolean {
  const leavesOf = (root: object): unknown[] =>
    [...objectsIn(root)].flatMap<unknown>(Object.values).filter((leaf) => !isObject(leaf));
  const round = (leaf: unknown): unknown => (typeof leaf === 'string' && +leaf) || leaf;
  const sent = [...new Set(leavesOf(spelt))];
  return (
    new Set(sent.map(round)).size === sent.length ||
    areEqual(leavesOf(data).map(round), leavesOf(literals).map(round))
  );
}

/**
 * Each option of a union migrates a copy of its own, and so meets the nested data anew. What a discarded trial has
 * migrated is therefore kept for equal input. Nothing serves two places at once, as a step may make up an id.
 */
function outcomeKeeper(): (input: Members, call: ReadCall, migrate: () => Outcome) => Outcome {
  const kept = new WeakMap<object, Map<unknown, { sample: Members; spare: Set<{ outcome: Outcome }> }>>();
  return (input, call, migrate) => {
    if (!call.choices) return migrate();
    const shelves = remember(kept, call.choices, () => new Map());
    const { spare } = remember(shelves, input, () => {
      const own = { sample: input, spare: new Set<{ outcome: Outcome }>() };
      const alike = remember(shelves, textOf(input), () => own);
      return areEqual(alike.sample, input) ? alike : own;
    });
    const [taken = { outcome: migrate() }] = spare;
    const loan: Loan = (isUsed) => {
      if (!isUsed) return void spare.add(taken);
      spare.delete(taken);
      (call.loans ??= []).push(loan);
    };
    loan(true);
    return taken.outcome;
  };
}

/** Numbers that round alike are told apart by their spelling. An input with a cycle stands for itself. */
function textOf(input: Members): unknown {
  try {
    return JSON.stringify(spellings.get(input)?.literals ?? input, (_, part: unknown) =>
      typeof part === 'bigint' ? `${part}` : part,
    );
  } catch {
    return input;
  }
}
