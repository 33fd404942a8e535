import { isObject, isPlain, remember, type Members } from '../shared';

// What a gRPC value stands for is in the `.proto` file alone, and Nest shows that to no handler. A read that finds
// nothing here leaves a message as the loader gave it, which a model then refuses.

interface FieldDescriptor {
  readonly name: string;
  readonly label: string;
  readonly type: string;
  readonly typeName: string;
  readonly oneofIndex: number;
}

/** A message or an enum, as protobuf describes it. */
interface Descriptor {
  readonly name: string;
  readonly field?: readonly FieldDescriptor[];
  readonly nestedType?: readonly Descriptor[];
  readonly enumType?: readonly Descriptor[];
  readonly oneofDecl?: readonly { readonly name: string }[];
  readonly value?: readonly { readonly name: string; readonly number: number }[];
  readonly options?: { readonly mapEntry?: boolean } | null;
}

interface Method {
  readonly requestType?: { readonly type: Descriptor };
  readonly responseType?: { readonly type: Descriptor };
  requestDeserialize(bytes: unknown): object;
  responseSerialize(reply: unknown): unknown;
}

export interface ProtoField {
  readonly kind: 'long' | 'number' | 'boolean' | 'enum' | 'timestamp' | 'message' | 'other';
  readonly holds: 'one' | 'list' | 'map';
  /** The wire leaves its zero out, so absence means zero. */
  readonly isImplicit?: boolean;
  /** The loader puts its zero there if it was not sent. */
  readonly isFilled?: boolean;
  /** The fields of a message. */
  readonly fields?: ReadonlyMap<string, ProtoField>;
  /** The names of an enum's numbers. */
  readonly names?: ReadonlyMap<unknown, string>;
}

const KINDS: [RegExp, ProtoField['kind']][] = [
  [/64$/, 'long'],
  [/(32|DOUBLE|FLOAT)$/, 'number'],
  [/BOOL$/, 'boolean'],
];

/** The types of one server, by their full names. */
class Protos {
  private readonly descriptors = new Map<string, Descriptor>();
  private readonly described = new Map<string, ProtoField>();
  readonly methods: Method[] = [];
  /** What the loader makes up for a message without a field. Nothing else tells its options. */
  private readonly blanks: unknown[];

  constructor(packages: object) {
    this.collect(packages, '');
    this.blanks = this.methods.flatMap((method) =>
      Object.values(method.requestDeserialize(new Uint8Array(0))),
    );
  }

  /** A method has a copy of its messages' descriptors, without their full names. */
  messageFor(copy: Descriptor | undefined): ProtoField | undefined {
    const text = JSON.stringify(copy);
    const [name] =
      [...this.descriptors].find(([, each]) => each.name === copy?.name && JSON.stringify(each) === text) ??
      [];
    return name === undefined ? undefined : this.named(name);
  }

  private collect(holder: object, scope: string): void {
    for (const [key, entry] of Object.entries(holder) as [string, Members][]) {
      if (typeof entry === 'function')
        this.methods.push(...Object.values((entry as { service?: object }).service ?? {}));
      else if (typeof entry.format === 'string') this.add(entry.type as Descriptor, scope);
      else if (isObject(entry)) this.collect(entry, `${scope}.${key}`);
    }
  }

  private add(descriptor: Descriptor, scope: string): void {
    const name = `${scope}.${descriptor.name}`;
    this.descriptors.set(name, descriptor);
    for (const inner of [...(descriptor.nestedType ?? []), ...(descriptor.enumType ?? [])])
      this.add(inner, name);
  }

  private named(name: string): ProtoField {
    const known = this.described.get(name);
    if (known) return known;
    const descriptor = this.descriptors.get(name)!;
    const { value, field = [], options } = descriptor;
    if (value)
      return { kind: 'enum', holds: 'one', names: new Map(value.map((each) => [each.number, each.name])) };
    if (options?.mapEntry) return { ...this.typeOf(field[1]!, name), holds: 'map' };
    const fields = new Map<string, ProtoField>();
    const message: ProtoField = {
      kind: name === '.google.protobuf.Timestamp' ? 'timestamp' : 'message',
      holds: 'one',
      fields,
    };
    this.described.set(name, message);
    for (const each of field) {
      const type = this.typeOf(each, name);
      const holds = each.label === 'LABEL_REPEATED' && type.holds === 'one' ? 'list' : type.holds;
      const isFilled =
        !isInOneof(each, descriptor) &&
        this.blanks.some((blank) => holdsOf(blank) === 'one' || holdsOf(blank) === holds);
      fields.set(each.name, { ...type, holds, isFilled, isImplicit: isImplicit(each, descriptor) });
    }
    return message;
  }

  /** A name is looked for in the message that has the field, and then further out. */
  private typeOf({ type, typeName }: FieldDescriptor, scope: string): ProtoField {
    const outer = scope.split('.').map((_, index, all) => all.slice(0, all.length - index).join('.'));
    const found = [...outer.map((each) => `${each}.${typeName}`), typeName].find((name) =>
      this.descriptors.has(name),
    );
    if (found) return this.named(found);
    return { kind: KINDS.find(([ending]) => ending.test(type))?.[1] ?? 'other', holds: 'one' };
  }
}

function holdsOf(value: unknown): ProtoField['holds'] {
  return Array.isArray(value) ? 'list' : isPlain(value) ? 'map' : 'one';
}

/** An `optional` field has a `oneof` of its own. */
function isInOneof({ name, oneofIndex }: FieldDescriptor, { oneofDecl }: Descriptor): boolean {
  return oneofIndex > 0 || oneofDecl?.[0]?.name === `_${name}`;
}

/** The loader gives a field of the first `oneof` the same index as one of none, so beside a real one, any field may be in it. */
function isImplicit(field: FieldDescriptor, message: Descriptor): boolean {
  return !isInOneof(field, message) && (message.oneofDecl?.[0]?.name ?? '_').startsWith('_');
}

const messages = new WeakMap<object, ProtoField | undefined>();
const watched = new WeakMap<object, true>();

/** The type of a message that a gRPC server has just decoded. */
export function protoOf(message: unknown): ProtoField | undefined {
  return messages.get(message as object);
}

/** Has every gRPC server note the type of each message, and pass each reply through `write` before it is encoded. */
export function watchGrpc(
  { ServerGrpc }: Members,
  write: (reply: unknown, proto: ProtoField) => unknown,
): void {
  const prototype = (ServerGrpc as { prototype?: { loadProto?(this: unknown): object } } | undefined)
    ?.prototype;
  const loadProto = prototype?.loadProto;
  if (!loadProto) return;
  remember(watched, prototype, () => {
    prototype.loadProto = function () {
      const packages = loadProto.call(this);
      const protos = new Protos(packages);
      for (const method of protos.methods)
        remember(watched, method, () => watchMethod(method, protos, write));
      return packages;
    };
    return true;
  });
}

function watchMethod(
  method: Method,
  protos: Protos,
  write: (reply: unknown, proto: ProtoField) => unknown,
): true {
  const { requestDeserialize, responseSerialize } = method;
  const [request, response] = [method.requestType, method.responseType].map((each) =>
    protos.messageFor(each?.type),
  );
  method.requestDeserialize = (bytes) => {
    const message = requestDeserialize(bytes);
    messages.set(message, request);
    return message;
  };
  if (response) method.responseSerialize = (reply) => responseSerialize(write(reply, response));
  return true;
}
