import fc from 'fast-check';
import * as entt from 'entt-models';
import { anyJunk, jsonJunk } from '../properties/damage';
import { STAFF, TAGS, type Field, type Model } from './models';
import { has } from './plans';
import { BAD, isUnsendable, LEAVES, WRAPPERS } from './shapes';

// Inputs carry markers. A law looks for those, and never asks the library which fields it hides or closes.

export type Context = typeof STAFF | undefined;

/** It is in every text that is sent to a field which the call must not set. */
export const INTRUDER = '[intruder]';

/** It is in every text that is sent to a field which must not be written in that context. */
export const secretFrom = (context: Context) => `[secret from ${context ?? 'all others'}]`;

export const isHidden = (field: Field, context?: Context) =>
  has(field, 'hidden', 'hiddenBySubclass', context ? 'notForStaff' : 'shownToStaff');

export const isClosed = (field: Field, context?: Context) =>
  has(field, 'closed', 'closedBySubclass', context ? 'notForStaff' : 'openToStaff');

export interface Request {
  seed: number;
  form: 'input' | 'output' | 'values';
  context?: Context;
  /** Whether required fields may be missing, as in a patch. */
  isPartial?: boolean;
  /** Whether the data may be of an earlier version. */
  mayBeOld?: boolean;
  /** Whether some values are bad, and whether JSON could carry those. */
  damage?: 'json' | 'any';
  /** A field that the caller has closed by leaving it out of a derived model. */
  leftOut?: Field;
}

/** Draws data. Each choice depends on the seed and its place alone, so it stays as it is while a plan shrinks. */
export class Dice {
  constructor(
    readonly request: Request,
    private readonly place = '',
    private readonly marker = '',
  ) {}

  at(key: string, marker = '') {
    return new Dice(this.request, `${this.place}/${key}`, this.marker + marker);
  }

  roll(question: string, sides = 2 ** 30) {
    return (fc.hash(`${this.request.seed}${this.place}?${question}`.repeat(2)) % 1_000_003) % sides;
  }

  among<T>(question: string, choices: readonly T[]): T {
    return choices[this.roll(question, choices.length)];
  }

  sample<T>(arbitrary: fc.Arbitrary<T>): T {
    return fc.sample(arbitrary, { seed: this.roll('sample'), numRuns: 1, unbiased: true })[0];
  }

  junk(): unknown {
    return this.sample(this.request.damage === 'any' ? anyJunk : jsonJunk);
  }

  /** A value for a field, or for what is inside its first few wrappers. */
  value(field: Field, level = 0): unknown {
    const { damage, form } = this.request;
    const isWire = form !== 'values';
    if (damage && !this.roll('junk', 8)) return this.junk();
    if (!level && has(field, 'nullable') && !this.roll('null', 4)) return null;
    if (level < field.wrappers.length) {
      const keys = this.among('keys', [['a'], ['a', 'b'], ['b'], []]);
      const item = (key = '') => this.at(key).value(field, level + 1);
      return WRAPPERS[field.wrappers[level]].data({ isWire, keys, item });
    }
    if (field.model) return this.object(field.model, this.among('tag', TAGS));
    if (field.core === 'text' && damage && this.roll('bad', 2)) {
      if (has(field, 'meddlingSet')) return BAD.sibling;
      if (has(field, 'functionRule', 'asyncRule')) return BAD.function;
      return this.among('text', [BAD.field, BAD.model, BAD.setter]);
    }
    const { type, valid } = LEAVES[field.core as 'text'];
    if (isUnsendable(field.core)) return this.sample(valid);
    const json = JSON.parse(JSON.stringify(this.sample(valid)));
    if (field.core === 'text') return this.marker + json;
    return isWire ? json : entt.parse(type, json);
  }

  /** The dice for one field, with the markers that its texts must carry. */
  of(field: Field, model: Model) {
    const { form, context, leftOut } = this.request;
    const isShut =
      field === leftOut || !model.kept.includes(field) || (form !== 'values' && isClosed(field, context));
    const secrets = ([undefined, STAFF] as const).filter((each) => isHidden(field, each)).map(secretFrom);
    return this.at(field.name, isShut ? INTRUDER : secrets.join(''));
  }

  object(model: Model, tag = TAGS[0]): Record<string, any> {
    const { form, isPartial, mayBeOld, damage } = this.request;
    const isWire = form !== 'values';
    const data: Record<string, any> = {};
    for (const field of model.fields) {
      const dice = this.of(field, model);
      const intrudes = dice.marker !== this.marker && dice.marker.endsWith(INTRUDER);
      const mayLack =
        isPartial || damage || has(field, 'optional', 'default', 'defaultFunction', 'initializer');
      if (intrudes ? has(model, 'rejectsUnknown', 'hasRest') && !damage : mayLack && !dice.roll('absent', 3))
        continue;
      if (isWire && isUnsendable(field.core)) continue;
      const isCleared = isPartial && has(field, 'optional') && !dice.roll('cleared', 3);
      const value = isCleared ? (isWire ? null : undefined) : dice.value(field);
      const [key, inner] = form === 'values' ? [field.name] : field[form];
      data[key] = inner ? { ...data[key], [inner]: value } : value;
      if (intrudes && !dice.roll('by its own name', 2)) data[field.name] = value;
    }
    if (!has(model, 'rejectsUnknown') && !this.roll('stray', 3))
      data[this.among('key', ['stray', 'extra'])] = this.roll('n', 9);
    const tagged = has(model, 'subtypes', 'taggedUnion') && { kind: tag };
    if (!isWire || !has(model, 'migrations', 'versionKey')) return { ...data, ...tagged };
    if (mayBeOld && this.roll('old', 2)) return { legacy: data, ...tagged };
    return { ...data, ...tagged, [has(model, 'versionKey') ? 'version' : '_v']: 2 };
  }

  /** A JSON Patch operation on one field. Hidden texts are copied and moved too, which must find nothing. */
  operation(model: Model): object {
    const pointer = (field: Field) => `/${field.output.join('/')}`;
    const field = this.among('field', model.fields);
    const op = this.among('op', ['replace', 'add', 'add', 'add', 'remove', 'copy', 'move']);
    const source = model.kept.find((each) => each !== field && each.core === 'text' && has(each, 'hidden'));
    if (op === 'remove') return { op, path: pointer(field) };
    if (op !== 'copy' && op !== 'move')
      return { op, path: pointer(field), value: this.of(field, model).value(field) };
    return { op, path: pointer(field), from: pointer(source ?? field) };
  }
}
