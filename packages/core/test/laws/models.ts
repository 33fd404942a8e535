import * as entt from 'entt-models';
import { has, isNested, type FieldPlan, type FieldTrait, type ModelPlan, type ModelTrait } from './plans';
import { BAD, LEAVES, WRAPPERS } from './shapes';

/** The one context that models declare. */
export const STAFF = 'staff';

export const TAGS = ['first', 'second'];

export interface Field extends FieldPlan {
  type: entt.TypeSpec;
  model?: Model;
  /** Where the wire has the field. */
  input: string[];
  output: string[];
}

export interface Model extends ModelPlan {
  name: string;
  shop: Workshop;
  /** What a call or a field names. It is a class, unless it is a tagged union. */
  type: any;
  /** The class that the others extend. */
  Base: any;
  fields: Field[];
  /** The fields that the class has after a `pick` or an `omit`. */
  kept: Field[];
  /** The field that the computed one reads. */
  summarized?: Field;
}

/** What the models of one case share. */
export class Workshop {
  /** How often each callback has run. */
  calls: Record<string, number> = {};
  /** Every option that a model was given, such as `field.alias`. */
  declared = new Set<string>();
  models = 0;

  counted<F extends (...args: any[]) => unknown>(label: string, callback: F): F {
    return ((...args) => ((this.calls[label] = (this.calls[label] ?? 0) + 1), callback(...args))) as F;
  }

  /** The same options, with each function counted. */
  options<T extends object>(kind: string, owner: string, options: T): T {
    const entries = Object.entries(options).map(([key, value]) => {
      this.declared.add(`${kind}.${key}`);
      const isCallback = typeof value === 'function' && !['type', 'subtypes', 'naming'].includes(key);
      return [key, isCallback ? this.counted(`${owner} ${key}`, value) : value];
    });
    return Object.fromEntries(entries);
  }
}

const onText = (convert: (text: string) => unknown) => (value: unknown) =>
  typeof value === 'string' ? convert(value) : value;

const withTilde = onText((text) => `~${text}`);
const withoutTilde = onText((text) => text.replace(/^~/, ''));

/** What setters and constructors do to a value. */
const tidy = onText((text) => {
  if (text.trim() === BAD.setter) throw new RangeError('is refused');
  return text.trim();
});

function presetOf({ core, wrappers }: FieldPlan): unknown {
  const leaf = () => entt.clone(LEAVES[core as 'text'].preset);
  const keys = isNested(core) ? [] : ['a'];
  return wrappers.reduceRight(
    (item, name) => () => WRAPPERS[name].data({ isWire: false, keys, item }),
    leaf,
  )();
}

/** A leaf's rules apply to a field, or to each item of a collection. Deeper down there is nowhere to put them. */
function rulesOf({ core, wrappers }: FieldPlan): entt.RuleSpec[] {
  const rules = isNested(core) ? [] : LEAVES[core].rules!;
  if (!wrappers.length) return rules;
  return wrappers.length === 1 && WRAPPERS[wrappers[0]].canBeEmpty ? [entt.each(...rules)] : [];
}

function propOf(field: Field, { name, shop }: Model): any {
  const label = `${name}.${field.name}`;
  const [from, to] = [field.input.join('.'), field.output.join('.')];
  const isGood = shop.counted(`${label} rule`, (value: unknown) => value !== BAD.function);
  const decode = shop.counted(`${label} from`, withoutTilde);
  const encode = shop.counted(`${label} to`, withTilde);
  const rules = rulesOf(field);
  let turn = 0;
  const byTrait: Partial<Record<FieldTrait, entt.Props[string]>> = {
    optional: { optional: true },
    nullable: { nullable: true },
    default: { default: has(field, 'default') && presetOf(field) },
    defaultFunction: { default: () => presetOf(field) },
    alias: { alias: from },
    paths: { from: [from, `old.${field.name}`], to },
    mapped: { from: { path: from, map: decode }, to: { path: to, map: encode } },
    mappedOneWay: { deserialize: onText((text) => `${text}00`) },
    hidden: { serialize: false },
    shownToStaff: { serialize: [STAFF] },
    closed: { deserialize: false },
    openToStaff: { deserialize: [STAFF] },
    trimmingSet: { set: tidy },
    hashingSet: { set: onText((text) => `${text}#`) },
    fickleSet: { set: onText((text) => (++turn % 3 ? text : BAD.field)) },
    meddlingSet: { set: (value, instance) => (value === BAD.sibling && (instance.tally = -1), value) },
    noSet: { set: false },
    readOnly: { readOnly: true },
    cast: { cast: true },
    reject: { reject: true },
    rejectByThrowing: { reject: 'throw' },
    get: { get: onText((text) => `<${text}>`) },
    notEnumerable: { enumerable: false },
    equals: { equals: (a, b) => a === b },
    functionRule: { rules: [...rules, isGood] },
    asyncRule: { rules: [...rules, async (value: unknown) => isGood(value)] },
    id: { id: true },
    annotated: {
      ...{ tag: 'tag', meta: {}, description: 'A field', example: 1, deprecated: true, jsonSchema: false },
      ...{
        label: () => 'Field',
        empty: null,
        fake: null,
        after: [],
        handlers: [{ code: 'taken', test: () => false }],
      },
    },
  };
  const options = Object.assign({ type: field.type, rules }, ...field.traits.map((trait) => byTrait[trait]));
  return shop.options('field', label, options);
}

const SPELLINGS: Partial<Record<ModelTrait, (name: string) => string>> = {
  snake_case: (name) => name.replace('Key', '_key'),
  'kebab-case': (name) => name.replace('Key', '-key'),
  PascalCase: (name) => name[0].toUpperCase() + name.slice(1),
  namingFunction: (name) => name.toUpperCase(),
};

function entityOf(model: Model): entt.EntityOptions {
  const { shop } = model;
  const count = <F extends (...args: any[]) => unknown>(what: string, callback: F) =>
    shop.counted(`${model.name} ${what}`, callback);
  const extension = (hooks: entt.Extension) => ({
    extensions: [shop.options('extension', model.name, hooks)],
  });
  const migrations = [count('migration', ({ legacy, ...rest }) => ({ ...rest, ...legacy }))];
  const isGood = (instance: any) => model.kept.every(({ name }) => instance[name] !== BAD.model);
  const same = (value: unknown) => value;
  const byTrait: Partial<Record<ModelTrait, () => entt.EntityOptions>> = {
    snake_case: () => ({ naming: 'snake_case' }),
    'kebab-case': () => ({ naming: 'kebab-case' }),
    PascalCase: () => ({ naming: 'PascalCase' }),
    namingFunction: () => ({ naming: SPELLINGS.namingFunction }),
    keepsUnknown: () => ({ unknownKeys: 'keep' }),
    hasRest: () => ({ rest: entt.Integer }),
    rejectsUnknown: () => ({ unknownKeys: 'reject' }),
    migrations: () => ({ migrations }),
    versionKey: () => ({ migrations, versionKey: 'version' }),
    convertingExtension: () => extension({ field() {}, created() {}, set: same, get: same }),
    watchingExtension: () => extension({ beforeWatchers() {}, afterWatchers() {} }),
    modelRule: () => ({ rules: [count('rule', isGood)] }),
    described: () => ({ name: model.name, description: 'A model' }),
  };
  return Object.assign({}, ...model.traits.map((trait) => byTrait[trait]?.()));
}

/** The context that one class declares for its own fields. */
function contextOf(model: Model, fields: Field[], props: object, more = {}): entt.ContextOptions {
  const names = (trait: FieldTrait) => fields.filter((field) => has(field, trait)).map(({ name }) => name);
  const exclude = names('notForStaff');
  const include = Object.keys(props).filter((name) => !exclude.includes(name));
  return model.shop.options('context', model.name, {
    ...(has(model, 'including') ? { include } : { exclude }),
    optional: names('optionalForStaff'),
    rules: Object.fromEntries(names('rulesForStaff').map((name) => [name, entt.notNull()])),
    nested: Object.fromEntries(names('nestedForStaff').map((name) => [name, STAFF])),
    ...more,
  });
}

function decorate(prototype: object, name: string, prop: any) {
  const { alias, serialize, deserialize, rules = [], from, to, ...options } = prop;
  const decorators = [
    entt.Property(options),
    entt.Serializable({ alias, serialize, deserialize }),
    entt.Validate(...rules),
    from && entt.from(from.path ?? from, Array.isArray(from) ? undefined : from.map),
    to && entt.to(to.path ?? to, to.map),
  ];
  for (const decorator of decorators)
    decorator?.(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
}

function defineAccessor(
  members: object,
  name: string,
  read: (self: any) => unknown,
  write?: (self: any, value: unknown) => void,
) {
  function get(this: object) {
    return read(this);
  }
  function set(this: object, value: unknown) {
    write!(this, value);
  }
  Object.defineProperty(members, name, { get, set: write && set, enumerable: true, configurable: true });
}

/** A class with the constructor that the model's style calls for, and no declarations yet. */
function emptyClass(model: Model, fields: Field[], Parent?: any): any {
  const initialize = (instance: any) => {
    for (const field of fields) {
      if (has(field, 'setter')) instance[`_${field.name}`] = undefined;
      if (has(field, 'initializer')) instance[field.name] = presetOf(field);
    }
  };
  if (has(model, 'construct', 'frozen')) {
    if (Parent) return class extends Parent {};
    return class {
      constructor(values: object) {
        for (const [name, value] of Object.entries(values)) (this as any)[name] = tidy(value);
        if (has(model, 'frozen')) Object.freeze(this);
      }
    };
  }
  Parent ??= has(model, 'noBaseClass') ? class {} : entt.EnTT;
  if (has(model, 'entt')) {
    return class extends Parent {
      constructor() {
        super();
        initialize(this);
        super.entt();
      }
    };
  }
  if (fields.some((field) => has(field, 'privateSetter'))) {
    Parent = class extends Parent {
      #values: Record<string, unknown> = {};
      static vault = (instance: any) => instance.#values;
    };
  }
  return class extends Parent {
    constructor() {
      super();
      initialize(this);
    }
  };
}

/** One class of a model's family, with some of its fields. */
function declare(model: Model, part: Part): any {
  const { shop } = model;
  const { name, fields, Parent, members = {} } = part;
  const props = { ...part.props };
  for (const field of fields) props[field.name] = propOf(field, model);
  const options = { ...part.options };
  if (has(model, 'excluding', 'including') && (!Parent || fields.some((each) => has(each, 'notForStaff'))))
    options.contexts = { [STAFF]: contextOf(model, fields, props) };
  // The subclass replaces its parent's context, and so says all of it again.
  if (Parent && has(model, 'restating'))
    options.contexts = { [STAFF]: contextOf(model, model.fields, props, { inherit: false }) };
  if (has(model, 'construct', 'frozen')) options.construct = (values) => new Class(values);

  const Own = emptyClass(model, fields, Parent);
  for (const field of fields.filter((each) => has(each, 'setter', 'privateSetter'))) {
    const holder = (instance: any) => (has(field, 'setter') ? instance : Own.vault(instance));
    const label = `${model.name}.${field.name}`;
    const change = shop.counted(`${label} conversion`, (value) => value);
    const convert = shop.counted(`${label} setter`, (value) =>
      Object.is(tidy(value), value) ? value : change(tidy(value)),
    );
    const key = `_${field.name}`;
    defineAccessor(
      members,
      field.name,
      (self) => holder(self)[key],
      (self, value) => (holder(self)[key] = convert(value)),
    );
  }
  const entity = shop.options('entity', model.name, options);
  const hasStyle = has(model, 'props', 'decorators', 'noBaseClass', 'entt', 'construct', 'frozen');
  if (!hasStyle && !Parent && !fields.some((field) => has(field, 'initializer', 'privateSetter')))
    return entt.defineModel(name, props, { ...entity, methods: members });

  Object.defineProperty(Own, 'name', { value: name });
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(members)))
    Object.defineProperty(Own.prototype, key, { ...member, enumerable: false });
  if (hasStyle && !has(model, 'props')) for (const key in props) decorate(Own.prototype, key, props[key]);
  else Own.props = props;
  const Class = Object.keys(entity).length ? (entt.Entity(entity)(Own) ?? Own) : Own;
  return Class;
}

interface Part {
  name: string;
  fields: Field[];
  Parent?: any;
  /** Declarations beside those of `fields`. */
  props?: Record<string, any>;
  options?: entt.EntityOptions;
  members?: object;
}

function fieldOf(plan: FieldPlan, owner: ModelPlan, shop: Workshop): Field {
  const { name, core, wrappers } = plan;
  const model = isNested(core) ? build(core, shop) : undefined;
  const type = wrappers.reduceRight(
    (inner, each) => WRAPPERS[each].type(inner),
    model?.type ?? LEAVES[core as 'text'].type,
  );
  const spelt = owner.traits.reduce((text, trait) => SPELLINGS[trait]?.(text) ?? text, name);
  const key = has(plan, 'alias', 'mapped') ? `@${name}` : spelt;
  const pathIn = (box: string) => (has(plan, 'paths') ? [box, name] : [key]);
  return { ...plan, type, model, input: pathIn('in'), output: pathIn('out') };
}

/** New classes for a plan. `more` has declarations to add to the base class. */
export function build(plan: ModelPlan, shop = new Workshop(), more: entt.Props = {}): Model {
  const name = `Model${shop.models++}`;
  const fields = plan.fields.map((field) => fieldOf(field, plan, shop));
  const where = (trait: FieldTrait) => fields.filter((field) => has(field, trait));
  const apart = where('apart');
  const isJoined = has(plan, 'intersect');
  const kept = fields.filter((field) => isJoined || !apart.includes(field));
  const own = fields.filter((field) => !has(field, 'inSubclass') && !(isJoined && apart.includes(field)));
  const summarized = has(plan, 'computed') ? own.find((field) => !apart.includes(field)) : undefined;
  const model: Model = { ...plan, name, shop, fields, kept, summarized, type: undefined, Base: undefined };

  const entity = entityOf(model);
  // Both sources of an intersection have this field, so that neither is empty.
  const shared = isJoined ? { shared: { type: String, optional: true } } : {};
  const props: Record<string, any> = { ...more, ...shared };
  const members = { $model: () => model };
  if (where('meddlingSet').length)
    props.tally = { type: entt.Integer, alias: 'tally', default: 0, rules: [entt.min(0)] };
  if (summarized) {
    props.summary = { type: String };
    const summarize = shop.counted(`${name} getter`, (instance: any) => typeof instance[summarized.name]);
    defineAccessor(members, 'summary', summarize);
  }
  const among = has(plan, 'exactlyOneOf')
    ? entt.exactlyOneOf
    : has(plan, 'atLeastOneOf') && entt.atLeastOneOf;
  if (among) {
    props.either = { type: Boolean, alias: 'either', default: true };
    props.or = { type: Boolean, alias: 'or', optional: true };
    entity.rules = [...(entity.rules ?? []), among('either', 'or')];
  }
  const options = { ...entity, ...(has(plan, 'subtypes') && { subtypes: () => subclasses }) };
  const Base = declare(model, { name, fields: own, props, options, members });

  const changed: Record<string, object> = {};
  for (const field of where('redeclared'))
    changed[field.name] = { ...propOf(field, model), ...shop.options('field', name, { inherit: false }) };
  for (const field of where('hiddenBySubclass'))
    changed[field.name] = { ...changed[field.name], type: field.type, serialize: false };
  for (const field of where('closedBySubclass'))
    changed[field.name] = { ...changed[field.name], type: field.type, deserialize: false };
  const tags = has(plan, 'subclass') ? [''] : has(plan, 'subtypes', 'taggedUnion') ? TAGS : [];
  const subclasses = tags.map((tag) => {
    const props = { ...changed, ...(tag && { kind: { type: entt.enumOf([tag]), alias: 'kind' } }) };
    return declare(model, { name: `${name}Sub${tag}`, fields: where('inSubclass'), Parent: Base, props });
  });

  let type = has(plan, 'subclass') ? subclasses[0] : Base;
  if (has(plan, 'taggedUnion')) type = entt.unionOf(...subclasses);
  const names = (some: Field[]) => some.map((field) => field.name);
  if (has(plan, 'partial')) type = entt.partial(type);
  if (has(plan, 'omit')) type = entt.omit<any, any>(type, names(apart));
  if (has(plan, 'pick'))
    type = entt.pick<any, any>(type, [
      ...names(kept),
      ...Object.keys(props),
      ...(has(plan, 'subtypes') ? ['kind'] : []),
    ]);
  if (isJoined) {
    const { rules, extensions, ...options } = entity;
    const Second = declare(model, { name: `${name}Part`, fields: apart, props: shared, options });
    type = entt.intersect(type, Second);
  }
  return Object.assign(model, { type, Base });
}

/** The plan behind an instance, or undefined for any other value. */
export const modelOf = (value: any): Model | undefined =>
  typeof value?.$model === 'function' ? value.$model() : undefined;
