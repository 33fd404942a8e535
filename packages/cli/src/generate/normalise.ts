// Turns schemas into shapes. A shape stands for a set of atoms, so `allOf`, `$ref` and the options of a union are one case.
import { fromJsonSchema, safeParse } from 'entt-models';
import { remember } from '../../../core/src/shared/objects';
import { refuse } from './files';
import { pascalCase, singular } from './names';
import type { Root } from './roots';
import { convertedType, rulesOf } from './rules';
import {
  allowsNull,
  atomsOf,
  hasKeywords,
  hasOpenEvaluation,
  isFalse,
  isLimiting,
  isStructural,
  keyOf,
  keysOf,
  kindsOf,
  membersIn,
  optionsOf,
  takesNull,
  valuesOf,
  withoutChoices,
  withoutSettled,
} from './atoms';
import { childrenOf, closureOf, Schema, standalone, type Keywords, type Kind } from './schema';
import { converts, isModel, isNever, isUnknown, reachable, withoutNull } from './shapes';
import type { Collection, Enum, Field, Literal, Model, Rule, Shape, Traits, Tuple } from './shapes';

export interface Settings {
  readonly isTolerant: boolean;
  readonly hasTextDates: boolean;
}

/** A shape costs the square of its atoms. This stops the unions of a small file from multiplying without end. */
const MOST_WORK = 5_000_000;
/** Choices multiply: with more than this many on one value, they are checked and not spelt out. */
const MOST_CHOICES = 2;

const SCALARS = { string: 'String', number: 'Number', integer: 'Integer', boolean: 'Boolean' } as const;

/** The keywords that no type or rule says, by the kind of value that they apply to. */
const UNSAID: Partial<Record<Kind, (keyof Keywords)[]>> & { any: (keyof Keywords)[] } = {
  any: ['not', 'if', 'then', 'else', 'anyOf', 'oneOf'],
  array: ['contains', 'minContains', 'maxContains'],
  object: ['patternProperties', 'propertyNames', 'dependentRequired', 'dependentSchemas'],
};

export class Normaliser {
  readonly #shapes = new Map<string, Shape | undefined>();
  readonly #nullables = new Map<Shape, Shape>();
  /** The parts of a shape are made after it, as they may lead back to it. */
  readonly #pending: (() => void)[] = [];
  readonly #sent: Set<Schema>;
  #work = 0;
  readonly shapes: Shape[];

  /** Makes the shape of each root. */
  constructor(
    roots: readonly Root[],
    readonly settings: Settings,
  ) {
    const requests = roots.filter(({ role }) => role === 'request').map(({ schema }) => schema);
    this.#sent = new Set(closureOf(requests, childrenOf));
    // What an operation sends may be null, and a class cannot stand for that.
    this.shapes = roots.map(({ schema, name, role }) =>
      this.#shapeOf([schema], role && allowsNull([schema]) ? `${name}Value` : name),
    );
    for (const step of this.#pending) step();
  }

  /** The models that a model builds on. */
  basesOf(model: Model): Model[] {
    const shapes = model.atoms.map((atom) => this.#shapes.get(keyOf(withoutChoices(atom))));
    return shapes.filter((shape): shape is Model => !!shape && shape !== model && isModel(shape));
  }

  /** The shape of the values that fit all of the schemas. */
  #shapeOf(schemas: Schema[], hint: string): Shape {
    const shape = this.#polymorphic(atomsOf(...schemas), hint);
    if (isUnknown(shape) || !allowsNull(schemas)) return shape;
    return remember(this.#nullables, shape, (): Shape => ({
      ...bare(shape.atoms, hint),
      kind: 'nullable',
      parts: [shape],
    }));
  }

  /** Where a schema with subtypes is used, one of those is meant. */
  #polymorphic(given: Schema[], hint: string): Shape {
    const atoms = withoutSettled(given);
    const key = keyOf(atoms);
    const base = atoms.find((atom) => atom.subtypes && keyOf(atomsOf(atom)) === key);
    if (!base) return this.#plain(atoms, hint);
    return this.#once(`${key} subtypes`, atoms, () => {
      // An heir with no heirs has a name. Any other is a schema with its tag, as `PlainPet` is for `Pet`.
      const options = base.subtypes!.map((one) => this.#plain(atomsOf(one), `Plain${one.all[0]?.name}`));
      return unionOf(options, traitsOf(atoms, hint, base));
    });
  }

  /** The shape of what fits some atoms, but for null. */
  #plain(atoms: Schema[], hint: string): Shape {
    const key = keyOf(atoms);
    return this.#once(key, atoms, () => {
      const isOwner = (atom: Schema): boolean =>
        atom.name !== undefined && !atom.subtypes && keyOf(withoutSettled(atomsOf(atom))) === key;
      return this.#make(
        atoms,
        traitsOf(atoms, hint, atoms.some(isLimiting) ? atoms.find(isOwner) : undefined),
      );
    });
  }

  #once(key: string, atoms: Schema[], make: () => Shape): Shape {
    if (this.#shapes.has(key))
      return (
        this.#shapes.get(key) ??
        refuse(atoms.at(-1)!, 'is one of its own options, so no value can be checked')
      );
    if ((this.#work += atoms.length ** 2) > MOST_WORK)
      refuse(atoms.at(-1)!, 'combines too many schemas. Select fewer with --schema or --operation.');
    this.#shapes.set(key, undefined);
    const shape = make();
    this.#shapes.set(key, shape);
    return shape;
  }

  #make(atoms: Schema[], traits: Traits): Shape {
    const kinds = kindsOf(atoms);
    const data: Shape = { ...traits, kind: 'data', kinds };
    if (kinds?.length === 0 || atoms.some(hasOpenEvaluation)) return data;
    if (valuesOf(atoms, 'enum').length) return this.#enumOf(data);

    const choices = atoms.filter(optionsOf);
    const isObject = String(kinds) === 'object' && valuesOf(atoms, 'properties').length > 0;
    const choice = choices.length <= MOST_CHOICES && choices.find((one) => !isObject || isStructural(one));
    if (choice) {
      const others = atoms.filter((atom) => atom !== choice);
      const options = optionsOf(choice)!.map((option, index) =>
        this.#polymorphic(
          [...new Set([...others, ...atomsOf(option)])],
          optionName(traits.hint, option, index),
        ),
      );
      return unionOf(options, traits, choice.keywords.oneOf && choice.at);
    }
    if (!kinds) return atoms.some(hasKeywords) ? data : { ...traits, kind: 'scalar', type: 'Unknown' };
    if (kinds.length > 1) {
      const only = (kind: Kind): Schema[] => [...atoms, new Schema(atoms[0]!.at, { type: [kind] })];
      return unionOf(
        kinds.map((kind) => this.#plain(only(kind), traits.hint + pascalCase(kind))),
        traits,
      );
    }

    const kind = kinds[0] as Exclude<Kind, 'null'>;
    const unsaid = [...UNSAID.any, ...(UNSAID[kind] ?? [])];
    if (kind === 'object' && this.#isModel(atoms)) return this.#modelOf(traits, unsaid);
    if (unsaid.some((keyword) => valuesOf(atoms, keyword).length)) return data;
    const converted = kind === 'string' && convertedType(atoms);
    if (converted && (converted === 'Bytes' || !this.settings.hasTextDates))
      return { ...traits, kind: 'scalar', type: converted };
    const limited = { ...traits, rules: rulesOf(atoms, kind, traits.notes) };
    if (kind === 'array') return this.#listOf(limited) ?? data;
    if (kind !== 'object') return { ...limited, kind: 'scalar', type: SCALARS[kind] };
    return this.#filled(
      { ...limited, kind: 'record', parts: [] },
      [this.#othersOf(atoms)],
      `${traits.hint}Value`,
    );
  }

  #enumOf(data: Shape & { kind: 'data' }): Shape {
    const { atoms, kinds } = data;
    if (valuesOf(atoms, 'enum').some((values) => values.some((value) => Object(value) === value)))
      return data;
    const isOfKind = (value: unknown): boolean =>
      kinds?.some((kind) => kind === typeof value || (kind === 'integer' && Number.isInteger(value))) ?? true;
    const members = membersIn(atoms)!.filter((value) => value !== null);
    if (String(kinds) === 'string' && !members.every(isOfKind))
      data.notes.push({
        at: atoms.at(-1)!.at,
        text: 'the members of a text enum that have no quotes, which are left out',
      });
    let values = [...new Set(members.filter(isOfKind))] as Literal[];
    if (values.some((value) => typeof value === 'number' && !Number.isFinite(value)))
      refuse(atoms.at(-1)!, 'has a number that JSON cannot hold');
    // Any other keyword can only rule members out, and that is known now.
    const limits = atoms.map(({ keywords: { type, enum: members, ...others } }) => others);
    if (limits.some((keywords) => Object.keys(keywords).length)) {
      try {
        const type = fromJsonSchema(standalone(limits));
        values = values.filter((value) => safeParse(type, value).ok);
      } catch {
        return data;
      }
    }
    if (!values.length) return { ...data, kinds: [] };
    const isConstant = atoms.some((atom) => atom.isConstant);
    return enumShape(data, values, isConstant);
  }

  /** Undefined for a list whose first items have types of their own, and may be left out. */
  #listOf(traits: Traits): Shape | undefined {
    const { atoms, hint } = traits;
    const itemsAt = (index: number): Schema[] =>
      atoms.flatMap(({ keywords }) => keywords.prefixItems?.[index] ?? keywords.items ?? []);
    const length = Math.max(0, ...valuesOf(atoms, 'prefixItems').map((items) => items.length));
    if (!length) return this.#filled({ ...traits, kind: 'list', parts: [] }, [itemsAt(0)], singular(hint));
    if (!valuesOf(atoms, 'minItems').some((least) => least >= length)) return undefined;
    const hasRest = !itemsAt(length).some(isFalse) && !valuesOf(atoms, 'maxItems').includes(length);
    const rules = traits.rules.filter(({ args }) => args?.[0] !== length);
    const items = Array.from({ length: length + Number(hasRest) }, (_, index) => itemsAt(index));
    return this.#filled({ ...traits, rules, kind: 'tuple', parts: [], hasRest }, items, `${hint}Item`);
  }

  #filled(shape: Collection | Tuple, parts: Schema[][], hint: string): Shape {
    this.#pending.push(() => parts.forEach((schemas) => shape.parts.push(this.#shapeOf(schemas, hint))));
    return shape;
  }

  /** The schemas for a key that an atom does not list. With no key, those for a key that no atom lists. */
  #othersOf(atoms: readonly Schema[], key?: string): Schema[] {
    const lists = (schema: Schema): boolean => key !== undefined && !!schema.keywords.properties?.has(key);
    const others = atoms.flatMap((atom) => {
      const { additionalProperties, unevaluatedProperties, patternProperties } = atom.keywords;
      if (lists(atom) || patternProperties) return [];
      return (
        additionalProperties ??
        (unevaluatedProperties && !atomsOf(atom).some(lists) ? unevaluatedProperties : [])
      );
    });
    return this.settings.isTolerant && key !== undefined
      ? others.filter((schema) => !isFalse(schema))
      : others;
  }

  #isModel(atoms: readonly Schema[]): boolean {
    return keysOf(atoms).length > 0 || this.#othersOf(atoms).some(isFalse);
  }

  #modelOf(traits: Traits, unsaid: (keyof Keywords)[]): Model {
    const { atoms, hint } = traits;
    const model: Model = { ...traits, kind: 'model', fields: new Map(), others: 'strip' };
    this.#pending.push(() => {
      const required = new Set(valuesOf(atoms, 'required').flat());
      for (const key of keysOf(atoms)) {
        const listed = valuesOf(atoms, 'properties').flatMap((properties) => properties.get(key) ?? []);
        const shape = this.#shapeOf([...listed, ...this.#othersOf(atoms, key)], hint + pascalCase(key, ''));
        model.fields.set(key, this.#fieldOf(listed, shape, required.has(key)));
      }

      const others = this.#othersOf(atoms);
      const rest = this.#shapeOf(others, `${hint}Value`);
      if (isNever(rest)) model.others = 'reject';
      else if (!isUnknown(rest)) model.others = rest;
      else if (others.length || atoms.some((atom) => atom.isOpen)) model.others = 'keep';

      const left: Keywords[] = [];
      for (const atom of atoms) {
        const rule = alternativesOf(atom, model);
        if (rule) model.rules.push(rule);
        else left.push(only(atom.keywords, [...unsaid, 'minProperties', 'maxProperties']));
      }
      const parts = left.filter((keywords) => Object.keys(keywords).length);
      if (parts.length) model.rules.push({ name: 'conforms', args: parts });

      // A named schema that this one builds on may become its parent, even if nothing else uses it.
      for (const atom of atoms) {
        const base = withoutChoices(atom);
        if (atom.name !== undefined && valuesOf(base, 'properties').length)
          this.#plain(base, `${atom.name}Base`);
      }
    });
    return model;
  }

  #fieldOf(listed: Schema[], shape: Shape, isRequired: boolean): Field {
    // The nearest word counts, and a later member of `allOf` refines an earlier one.
    const atoms = atomsOf(...listed).reverse();
    const first = <K extends keyof Schema>(key: K): Schema[K] | undefined =>
      atoms.find((atom) => atom[key] !== undefined)?.[key];
    const readOnly = atoms.find((atom) => atom.readOnly);
    const writeOnly = atoms.find((atom) => atom.writeOnly);
    // One class serves both directions, and one of them leaves this key out. A tag is always sent.
    const isTag = shape.kind === 'enum' && shape.values.length === 1;
    const oneWay =
      isRequired && !isTag && (writeOnly ?? (listed.some((one) => this.#sent.has(one)) && readOnly));
    const text = `that a ${writeOnly ? 'request has this write-only' : 'response has this read-only'} key`;
    const notes = oneWay ? [{ at: oneWay.at, text }] : [];
    return {
      shape,
      isRequired: isRequired && !oneWay,
      isReadOnly: !!readOnly,
      isWriteOnly: !!writeOnly,
      description: first('description'),
      deprecated: atoms.some((atom) => atom.deprecated),
      default: first('default'),
      separator: withoutNull(shape).kind === 'list' ? first('separator') : undefined,
      isJsonText: first('isJsonText'),
      notes,
    };
  }
}

function bare(atoms: readonly Schema[], hint: string): Traits {
  return { atoms, hint, rules: [], notes: [] };
}

function traitsOf(atoms: Schema[], hint: string, owner: Schema | undefined): Traits {
  const { name, description, deprecated } = owner ?? {};
  const notes = atoms.flatMap((atom) => atom.notes);
  for (const { at, keywords } of atoms)
    if (Number(keywords.oneOf?.filter((option) => takesNull(option)).length) > 1 && allowsNull(atoms))
      notes.push({ at, text: 'that null fits only one option' });
  return { ...bare(atoms, name ?? hint), name, description, deprecated, notes };
}

function unionOf(options: Shape[], traits: Traits, exclusiveAt?: string): Shape {
  const parts = withoutRivalFormats(options.filter((option) => !isNever(option)));
  if (!parts.length) return { ...traits, kind: 'data', kinds: [] };
  if (parts.length === 1) return parts[0]!;
  // A list of constants, each with its own description, is one enum.
  const enums = parts.filter((part): part is Enum => part.kind === 'enum' && !part.name);
  const values = enums.flatMap((part) => part.values);
  const isEnum = enums.length === parts.length && new Set(values).size === values.length;
  return isEnum ? enumShape(traits, values) : { ...traits, kind: 'union', parts, exclusiveAt };
}

/** Text that two options may take stays text. Otherwise the first would convert it, and write it back in its own way. */
function withoutRivalFormats(options: Shape[]): Shape[] {
  const isConverted = (shape: Shape): boolean => shape.kind === 'scalar' && converts(shape);
  const takesText = ({ kind, atoms }: Shape): boolean =>
    (kind === 'scalar' || kind === 'data') && (kindsOf(atoms)?.includes('string') ?? true);
  if (reachable(options, ({ kind }) => kind === 'union').filter(takesText).length < 2) return options;
  return options.map((option) =>
    isConverted(option)
      ? { ...option, kind: 'scalar', type: 'String', rules: rulesOf(option.atoms, 'string', option.notes) }
      : option,
  );
}

function enumShape(traits: Traits, values: Literal[], isConstant = false): Enum {
  const isUniform = ['string', 'number'].some((type) => values.every((value) => typeof value === type));
  return { ...traits, kind: 'enum', values, isOpen: isUniform && !isConstant };
}

/** An option goes by the name that it refers to, or else by its tag, its title or what it builds on. */
function optionName(union: string, option: Schema, index: number): string {
  const atoms = atomsOf(option);
  const fields = valuesOf(atoms, 'properties').flatMap((properties) => [...properties.values()]);
  const tag = fields.map((field) => membersIn(atomsOf(field))).find((values) => values?.length === 1)?.[0];
  const base = option.all.find(({ name }) => name) ?? option.all[0]?.all[0];
  const word =
    (option.all.length === 1 && base?.name) || (tag ?? option.title ?? base?.name ?? `option ${index + 1}`);
  return union + pascalCase(typeof word === 'string' ? word : JSON.stringify(word), '');
}

/** Some of the keywords. `additionalProperties` goes with `patternProperties`, and needs the names of the properties. */
function only(keywords: Keywords, wanted: (keyof Keywords)[]): Keywords {
  const { patternProperties, additionalProperties, properties } = keywords;
  const some: Keywords = Object.fromEntries(
    Object.entries(keywords).filter(([key]) => wanted.includes(key as never)),
  );
  if (!patternProperties || !additionalProperties) return some;
  const names = new Map([...(properties ?? [])].map(([key, { at }]) => [key, new Schema(at)]));
  return { properties: names, ...some, additionalProperties };
}

/** The rule for a choice of which key is required. It does not count a null, so no such field may hold one. */
function alternativesOf(atom: Schema, { fields }: Model): Rule | undefined {
  const keys = optionsOf(atom)?.map(({ keywords, all }) =>
    !all.length && Object.keys(keywords).length === 1 && keywords.required?.length === 1
      ? keywords.required[0]
      : undefined,
  );
  const shapes = keys?.map((key) => (key === undefined ? undefined : fields.get(key)?.shape));
  if (!shapes || new Set(keys).size < Math.max(2, shapes.length)) return undefined;
  if (shapes.some((shape) => !shape || shape.kind === 'nullable' || isUnknown(shape))) return undefined;
  return { name: atom.keywords.oneOf ? 'exactlyOneOf' : 'atLeastOneOf', args: keys };
}
