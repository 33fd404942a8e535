import { asksForArguments, setUp, setUpFields } from '../instance/construct';
import { misuse } from '../issues/errors';
import { castAssigned } from '../load/mode';
import { initialize } from '../load/parse';
import { type Field, wantsAccessor } from '../schema/field';
import { callsEntt, isBeingProbed, lineageOf, noteManagedFields } from '../schema/inheritance';
import { isFixed } from '../schema/registry';
import { type Schema, schemaFor } from '../schema/schema';
import { type Class, classOf, hide, type Members } from '../shared/objects';
import { sharedSymbol, singleton } from '../shared/runtime';
import { peekState } from '../state/state';
import { access } from '../state/storage';

// What happens under a bare `new`. Accessors must come after the field initializers, which a base constructor
// cannot wait for. So the work falls to `@Entity()`, to `super.entt()` or to a standard decorator.

interface Construction {
  readonly model: Class;
  /** What reached the constructor of `EnTT`. */
  values: unknown;
  end(): void;
}

const current = /* @__PURE__ */ singleton('construction', { entity: undefined as Construction | undefined });

/** A class holds itself here once the base constructor has nothing more to do for it. */
const SETTLED = /* @__PURE__ */ sharedSymbol('settled');

const warned = /* @__PURE__ */ new WeakSet<Class>();

/** The slow path of the base constructor. */
export function beginInstance(instance: object, model: Class, values: unknown): void {
  if (values !== undefined) {
    if (current.entity?.model !== model) refuseValues(model);
    current.entity.values = values;
  } else if ((model as unknown as Members)[SETTLED] === model) return;
  if (access.building === model) return;
  // `static props` are set up here, so for those it is worth an instance to find out whether the class is managed.
  if (isBeingProbed(model)) return;
  if (!callsEntt(model) || ('props' in model && !trySchema(model)?.isManaged)) {
    const schema = trySchema(model);
    if (!schema) return;
    // Fields from `static props` have no initializers to wait for.
    const props = schema.stored.filter(({ declaration }) => declaration?.isFromProps);
    if (schema.needsSetup) warnOfLeftovers(schema, props);
    if (schema.needsSetup && props.length) return setUpFields(instance, schema, castAssigned, props);
  }
  hide(model, SETTLED, model);
}

/** An instance may be made while its module still loads. A real mistake shows at the first operation. */
function trySchema(model: Class): Schema | undefined {
  try {
    return schemaFor(model);
  } catch {
    return undefined;
  }
}

/** Undefined if there is nothing to finish, or if a factory or the wrapper of a subclass will do it. */
export function beginEntity(model: Class, hasArguments: boolean): Construction | undefined {
  const { building, plain } = access;
  if (building === model || (plain === model && !hasArguments)) return undefined;
  const outer = current.entity;
  access.building = model;
  return (current.entity = {
    model,
    values: undefined,
    end() {
      access.building = building;
      current.entity = outer;
    },
  });
}

/** The first argument is the values, unless a constructor of the user's has asked for it. */
export function valuesAmong(args: readonly unknown[], wrapped: Class): unknown {
  return args.length && !asksForArguments(wrapped) && !trySchema(wrapped)?.hasConstruct ? args[0] : undefined;
}

export function finishEntity(instance: object, wrapper: Class, values: unknown): void {
  const model = classOf(instance);
  if (values === undefined && !trySchema(model)?.needsSetup) return;
  const schema = schemaFor(model);
  if (schema.hasConstruct && !Object.isExtensible(instance)) return assertNothingToSetUp(schema);
  const lineage = model === wrapper ? undefined : lineageOf(wrapper);
  // The fields of a subclass that has no wrapper of its own are not initialised yet.
  const ready = schema.stored.filter(
    ({ declaration }) => !lineage || !declaration || lineage.includes(declaration),
  );
  if (values !== undefined && ready.length < schema.stored.length) refuseValues(model);
  setUp(instance, schema, castAssigned, ready);
  if (lineage && !schema.isManaged) warnOfLeftovers(schema, ready);
  if (values !== undefined) initialize(instance, model, values);
}

/** The work of `super.entt()`. It may run once for each class in the chain. */
export function manage(instance: object): void {
  const model = classOf(instance);
  const isField = (key: string): boolean => {
    const { enumerable, value } = Object.getOwnPropertyDescriptor(instance, key)!;
    // A standard decorator may have hidden its field already, and that must not cost it its place in the order.
    return enumerable ? typeof value !== 'function' : Object.hasOwn(peekState(instance)?.values ?? {}, key);
  };
  noteManagedFields(model, Object.getOwnPropertyNames(instance).filter(isField));
  const schema = schemaFor(model);
  // A subclass has yet to initialise its fields, which one that refuses assignment would not allow.
  const ready = schema.stored.filter(
    ({ name, options }) => Object.hasOwn(instance, name) || !isFixed(options),
  );
  setUpFields(instance, schema, castAssigned, ready);
}

/** A frozen instance is read-only already, and can take no other behaviour. */
function assertNothingToSetUp({ name, live }: Schema): void {
  const lost = live.find(
    ({ options }) => wantsAccessor({ ...options, readOnly: false, set: true }) || !isFixed(options),
  );
  if (lost)
    misuse(
      `${name}.${lost.name} needs an accessor for its options, and the constructor freezes the instance`,
    );
}

function refuseValues({ name }: Class): never {
  return misuse(
    `new ${name}(values) would lose the values: use ${name}.create(values), or put @Entity() on ${name}`,
  );
}

function warnOfLeftovers({ model, name, stored }: Schema, handled: readonly Field[]): void {
  if (warned.has(model)) return;
  warned.add(model);
  const left = stored.filter(
    (field) =>
      (field.isLive || field.options.default !== undefined) &&
      !handled.includes(field) &&
      !field.declaration?.selfInstalling?.has(field.name),
  );
  if (!left.length) return;
  console.warn(
    `new ${name}() cannot apply the options of ${left.map((field) => field.name).join(', ')}: ` +
      `put @Entity() on ${name}, or use ${name}.create()`,
  );
}
