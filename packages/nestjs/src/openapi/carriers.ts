import { type JsonSchema } from 'entt-models';
import { about, report, warning, type Fault } from '../audit/findings';
import { droppedModelOf, hasBridge, isOwnModel } from '../bridge';
import type { Io } from '../models';
import { answeredIn } from '../peers/class-validator';
import { declared, replace } from '../peers/metadata';
import { entriesOf, EXTENSIONS, EXTRA_MODELS, isLazyType, PROPERTY, SCHEMA } from '../peers/swagger';
import { isObject, type Class } from '../shared';
import { componentOf, type Components, type Described } from './components';

// Swagger takes a component only from a class, and would find no properties on a model. So each component gets an
// empty class that carries it, which also takes the model's place wherever Swagger's own metadata names the model.

export function carrierOf(name: string, schema: JsonSchema): Class {
  const carrier = Object.defineProperty(class {}, 'name', { value: name });
  // Swagger starts every class as an object with properties, which an enum or a union is not.
  const whole = { type: undefined, properties: undefined, ...schema };
  Reflect.defineMetadata(SCHEMA, [{ ...whole, name }], carrier);
  // Before version 8 it has no `@ApiSchema`, and takes any keyword as an extension.
  Reflect.defineMetadata(EXTENSIONS, whole, carrier);
  return carrier;
}

/** Puts carriers in the place of models, for one document. */
export class Carriers {
  /** Swagger has one schema for such a class, so its models keep the form in which they are first met. */
  private readonly entered = new Set<Class>();
  private readonly undoings: (() => void)[] = [];

  constructor(private readonly components: Components) {}

  /** A type as Swagger's decorators take it, with carriers for its models. It is the same value if it has none. */
  swap(type: unknown, io: Io): unknown {
    if (typeof type !== 'function') return isObject(type) ? this.swapMembers(type, io) : type;
    const model = type as Class;
    if (isOwnModel(model)) return this.carry(model, io);
    if (isLazyType(type)) {
      const target: unknown = type();
      const swapped = this.swap(target, io);
      return swapped === target ? type : { type: () => swapped }.type;
    }
    if (model.prototype && !this.entered.has(model)) this.enter(model, io);
    return type;
  }

  /** Does the same for the `@ApiExtraModels` of a class or a method, and gives the list. */
  swapExtraModels(target: object, io: Io): unknown[] {
    const models = declared<unknown[]>(EXTRA_MODELS, target) ?? [];
    const swapped = this.swap(models, io) as unknown[];
    if (swapped !== models) replace(EXTRA_MODELS, swapped, target);
    return swapped;
  }

  /** What Swagger needs to show some components: a carrier for each, or the class that it describes by itself. */
  extraModelsFor({ components, classes }: Omit<Described, 'schema'>, io: Io): unknown[] {
    return Object.entries(components).map(([name, schema]) =>
      classes.has(name) ? this.swap(classes.get(name), io) : carrierOf(name, schema),
    );
  }

  /** Puts the models back in the properties of other classes, where the checks at start look for them. */
  restore(): void {
    for (const undo of this.undoings) undo();
  }

  /** A list of types, or the entries of an object literal type. */
  private swapMembers(holder: object, io: Io): object {
    const entries = Object.entries(holder).map(([key, value]: [string, unknown]) => {
      const isData = !Array.isArray(holder) && 'type' in holder && !/^(type|properties|items)$/.test(key);
      return [key, isData ? value : this.swap(value, io), value] as const;
    });
    if (entries.every(([, swapped, value]) => Object.is(swapped, value))) return holder;
    return Array.isArray(holder) ? entries.map(([, swapped]) => swapped) : Object.fromEntries(entries);
  }

  /** Goes through a class that Swagger describes by itself. */
  private enter(type: Class, io: Io): void {
    this.entered.add(type);
    report(about(type.name, undescribedIn(type)));
    this.swapExtraModels(type, io);
    for (const [name, entry] of entriesOf(type)) {
      const swapped = this.swapMembers(entry, io);
      if (swapped !== entry) this.lend(type.prototype as object, name, swapped);
    }
  }

  private lend(prototype: object, name: string, entry: object): void {
    const own: unknown = Reflect.getOwnMetadata(PROPERTY, prototype, name);
    Reflect.defineMetadata(PROPERTY, entry, prototype, name);
    this.undoings.unshift(() =>
      own
        ? Reflect.defineMetadata(PROPERTY, own, prototype, name)
        : Reflect.deleteMetadata(PROPERTY, prototype, name),
    );
  }

  private carry(model: Class, io: Io): Class {
    const { schema, components, classes } = this.components.refer(model, { io });
    // A model with subtypes is no component elsewhere.
    const name = componentOf(schema) ?? this.components.nameOf(model, { io });
    const { [name]: own = schema, ...others } = components;
    const carrier = carrierOf(name, own);
    Reflect.defineMetadata(EXTRA_MODELS, this.extraModelsFor({ components: others, classes }, io), carrier);
    return carrier;
  }
}

/** A mapped type copies only what Swagger's own decorators say of its source. */
function undescribedIn(type: Class): Fault[] {
  const source = hasBridge() && droppedModelOf(type, { trustsBridge: false });
  if (!source) return [];
  const entries = entriesOf(type);
  if (answeredIn(type).every((name) => !name || entries.has(name))) return [];
  return [
    warning(
      `the OpenAPI document lacks the fields that a mapped type took from the model ${source.name}. ` +
        'Use partial, pick, omit or intersect from entt-models, or put withModels around the mapped type.',
    ),
  ];
}
