import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { equals, issuesOf, schemaOf, ValidationError } from 'entt-models';
import type { Surroundings } from '../request/parameter';
import type { Binding } from '../request/read-bound';
import type { RequestServices } from '../request/services';
import { instanceOf, type Route } from '../routes/route';
import { isModelInstance, isObject, isPlain, valueIn, type Members } from '../shared';

// A parameter's own pipes may be what makes a model's input of a message, as by decoding it, so they run before the
// check. The module runs them itself, which keeps a global ValidationPipe from making an instance before them.

export async function runEarlierPipes(
  { earlier = [], metatype, argument }: Binding,
  route: Route,
  sent: unknown,
  services: RequestServices,
): Promise<unknown> {
  const metadata = { type: 'body', data: argument, metatype } as ArgumentMetadata;
  let value = sent;
  for (const declared of earlier) {
    let pipe = instanceOf(declared, route);
    if (typeof pipe === 'function') pipe = await services.create(pipe as Type, route.module);
    value = await (pipe as PipeTransform).transform(value, metadata);
  }
  return value;
}

/** Text that names something, and is too plain to be an encoded object. `ey` is how base64 begins one of JSON. */
const KEY = /^(?!ey[\w+/-]*$)[\p{L}\p{N}_.@+:/ -]*$/u;

function isKey(value: unknown): boolean {
  return typeof value === 'string' ? KEY.test(value) : !isObject(value);
}

/**
 * Checks what the pipes made of a message. An instance is no sign of a check: it may be a stored one that was looked
 * up, or the client's data under a prototype. So all that the client can have put into it is checked.
 */
export async function checkMade(
  made: unknown,
  sent: unknown,
  { parameter }: Binding,
  surroundings: Surroundings,
  read: (value: unknown) => unknown,
): Promise<unknown> {
  const instances = [made].flat().filter(isModelInstance) as object[];
  if (!instances.length) return read(made);
  const keys = [sent].flat();
  if (keys.every(isKey)) {
    const { messages, services } = surroundings.options;
    const isSent = (value: unknown): boolean =>
      value != null && keys.some((key) => String(key) === String(value));
    const issues = instances.flatMap((instance) =>
      issuesOf(instance, { context: parameter.declared.context, messages, services, skipAsync: true }).filter(
        ({ path }) => {
          const value = valueIn(instance, path);
          return !isObject(value) && isSent(value);
        },
      ),
    );
    return issues.length ? parameter.refuse(new ValidationError(issues), surroundings) : made;
  }
  const checked = await read(made);
  return holdsUnchecked(made, checked, decoded(sent), new Set()) ? checked : made;
}

/** Stands for a message that cannot be looked into, and so may have any key. */
const OPAQUE = Symbol('opaque');

function decoded(sent: unknown): unknown {
  if (typeof sent !== 'string' && !ArrayBuffer.isView(sent)) return sent;
  try {
    return JSON.parse(typeof sent === 'string' ? sent : new TextDecoder().decode(sent));
  } catch {
    return OPAQUE;
  }
}

/** Whether an object differs from its checked copy under a key that the message has, such as a closed field's. */
function holdsUnchecked(made: unknown, checked: unknown, sent: unknown, seen: Set<object>): boolean {
  if (!isObject(made) || !isObject(checked) || !(isModelInstance(made) || Array.isArray(made)))
    return !equals(made, checked);
  if (seen.has(made)) return false;
  seen.add(made);
  const names = isModelInstance(made) ? namesSent(made, sent) : Object.keys(made);
  return names.some((name) =>
    holdsUnchecked(made[name], checked[name], valueIn(sent, [name]) ?? OPAQUE, seen),
  );
}

/** A pipe may have copied a key as it is, or to the field that it stands for. A lone id is a lookup's. */
function namesSent(instance: Members, sent: unknown): string[] {
  const { fields, ids } = schemaOf(instance);
  const names = [
    ...new Set([
      ...Object.keys(instance),
      ...fields.filter(({ computed }) => !computed).map(({ name }) => name),
    ]),
  ];
  if (!isPlain(sent)) return names;
  const isNamed = (name: string): boolean =>
    name in sent || !!fields.find((field) => field.name === name)?.from.some(([key]) => key! in sent);
  const isLoneId = (name: string): boolean =>
    Object.keys(sent).length === 1 && (name === 'id' || ids.includes(name));
  return names.filter((name) => isNamed(name) && !isLoneId(name));
}
