import * as entt from 'entt-models';
import { ALIASES, isMapped, locationsOf, type Blueprint, type FieldPlan, type Shape } from './blueprints';
import { leaves } from './leaves';

export type Model = typeof entt.EnTT;

/** Every root model has this context, in which its first field is optional and its second is left out. */
export const CONTEXT = 'partner';

/** The wire key and the values that tell the models of a tagged shape apart. */
export const TAG = { key: 'kind', values: ['first', 'sec"ond'] };

const BEHAVIOURS = {
  none: {},
  readOnly: { readOnly: true },
  cast: { cast: true },
  reject: { reject: true },
  get: { get: () => 'masked' },
  set: { set: (value: unknown) => value },
  enumerable: { enumerable: false },
};

const ALTERNATIVES = {
  either: { type: Boolean, optional: true, alias: 'either' },
  or: { type: Boolean, optional: true, nullable: true, from: 'nested.or', to: 'nested.or' },
};

const CONTAINERS = { set: entt.setOf, map: entt.mapOf, record: entt.recordOf, nullable: entt.nullable };

function typeOf(shape: Shape, self: () => Model): any {
  switch (shape.kind) {
    case 'leaf':
      return leaves[shape.name].type;
    case 'list':
      return [typeOf(shape.of, self)];
    case 'tuple':
      return entt.tupleOf(...shape.parts.map((part) => typeOf(part, self)));
    case 'openTuple':
      return entt.tupleOf(...shape.parts.slice(1).map((part) => typeOf(part, self)), {
        rest: typeOf(shape.parts[0], self),
      });
    case 'fallback':
      return entt.fallback(typeOf(shape.of, self), null);
    case 'skipInvalid':
      return entt.skipInvalid([typeOf(shape.of, self)]);
    case 'union':
      return entt.unionOf(...shape.parts.map((part) => typeOf(part, self)));
    case 'model':
      return declare(shape.model);
    case 'tagged':
      return taggedType(shape.models, shape.through);
    case 'self':
      return self;
    default:
      return (CONTAINERS[shape.kind] as (item: any) => unknown)(typeOf(shape.of, self));
  }
}

function taggedType(blueprints: Blueprint[], through: string) {
  const Base = entt.defineModel('Base', {}, through === 'subtypes' ? { subtypes: () => models } : {});
  const models: Model[] = blueprints.map((blueprint, index) =>
    declare(blueprint, Base as any, { kind: { type: entt.enumOf([TAG.values[index]]), alias: TAG.key } }),
  );
  const otherwise = () => entt.defineModel('Other', { [TAG.key]: String });
  if (through === 'otherwise') return entt.unionOf(...models, { otherwise: otherwise() });
  return through === 'subtypes' ? Base : entt.unionOf(...models);
}

/** A leaf's rules apply to a field, or to each item of a collection. Deeper down there is nowhere to put them. */
function rulesOf(shape: Shape): entt.RuleSpec[] {
  if (shape.kind === 'leaf') return leaves[shape.name].rules!;
  if (!('of' in shape) || shape.kind === 'nullable' || shape.kind === 'fallback') return [];
  return [entt.maxLength(3), ...(shape.of.kind === 'leaf' ? [entt.each(...rulesOf(shape.of))] : [])];
}

/** Undefined for the shapes that have no obvious default. */
export function presetOf(shape: Shape): unknown {
  if (shape.kind === 'leaf') return entt.clone(leaves[shape.name].preset);
  const empty: Record<string, unknown> = {
    list: [],
    set: new Set(),
    map: new Map(),
    record: {},
    nullable: null,
  };
  return empty[shape.kind];
}

/** `present` and `notNull` overrule `optional` and `nullable`. */
export function needsValue({ shape }: FieldPlan) {
  return shape.kind === 'leaf' && (shape.name === 'present' || shape.name === 'notNull');
}

function wireOptions(field: FieldPlan, blueprint: Blueprint) {
  if (isMapped(field)) {
    return {
      deserialize: (text: string) => /^#(.*)$/s.exec(text)![1],
      serialize: (text: unknown) => (typeof text === 'string' ? `#${text}` : text),
    };
  }
  if (field.wire === 'plain' || field.wire === 'mapped') return {};
  if (field.wire === 'hidden') return { serialize: false };
  if (field.wire === 'alias') return { alias: ALIASES.get(field.name) };
  const dotted = (path: string[]) => path.map((key) => key.replace(/[.\\]/g, '\\$&')).join('.');
  const { from, to } = locationsOf(field, blueprint);
  return { from: from.map(dotted), to: dotted(to) };
}

function declare(blueprint: Blueprint, Base: Model = entt.EnTT, tag = {}, contexts = {}): Model {
  const { fields, style, naming, unknownKeys, alternatives } = blueprint;
  const hasInitializer = ({ presence, behaviour }: FieldPlan) =>
    presence === 'default' && style !== 'defineModel' && behaviour === 'none';
  const propOf = (field: FieldPlan) => ({
    type: typeOf(field.shape, () => model),
    rules: rulesOf(field.shape),
    optional: field.presence === 'optional',
    nullable: field.nullable,
    default: field.presence === 'default' && !hasInitializer(field) ? presetOf(field.shape) : undefined,
    ...wireOptions(field, blueprint),
    ...BEHAVIOURS[field.behaviour],
  });
  const propsOf = (some: FieldPlan[]): any =>
    Object.fromEntries(some.map((field) => [field.name, propOf(field)]));
  const extra = {
    ...tag,
    ...(blueprint.hasComputed && { computed: Number }),
    ...(alternatives && ALTERNATIVES),
  };
  const rules = blueprint.hasModelRule
    ? [entt.rule('damaged', (instance) => !Object.values(instance).includes('banana'))]
    : [];
  if (alternatives) rules.push(entt[alternatives]('either', 'or'));
  const otherKeys = unknownKeys === 'rest' ? { rest: [entt.recordOf(BigInt)] } : { unknownKeys };
  const options = { naming, ...otherKeys, rules, contexts };

  const subclass = (Parent: Model, own: FieldPlan[], more = {}): Model =>
    class extends Parent {
      static props = { ...more, ...propsOf(own) };
      constructor() {
        super();
        for (const { name, shape } of own.filter(hasInitializer)) (this as any)[name] = presetOf(shape);
      }
      get computed() {
        return fields.length;
      }
    };
  const methods = {
    get computed() {
      return fields.length;
    },
  };
  const half = fields.length >> 1;
  const model: Model =
    style === 'defineModel' && Base === entt.EnTT
      ? (entt.defineModel('Random', { ...extra, ...propsOf(fields) }, { ...options, methods }) as any)
      : entt.Entity({ ...options, name: 'Random' })(
          style === 'inherited'
            ? subclass(subclass(Base, fields.slice(0, half)), fields.slice(half), extra)
            : subclass(Base, fields, extra),
        );
  return model;
}

/** A new class for a blueprint. */
export function build(blueprint: Blueprint): Model {
  const names = blueprint.fields.map(({ name }) => name);
  return declare(
    blueprint,
    entt.EnTT,
    {},
    { [CONTEXT]: { optional: names.slice(0, 1), exclude: names.slice(1, 2) } },
  );
}
