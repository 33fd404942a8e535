import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { equals, issuesOf, schemaOf, ValidationError, type Issue } from 'entt-models';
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
  const instances = [made].flat().filter(isModelInstance) as Members[];
  if (!instances.length) return read(made);
  const message = decoded(sent, instances[0]!);
  if (message === OPAQUE || [message].flat().some(isObject)) {
    const checked = await read(made);
    const lost = differences(made, checked, message, [], new Set());
    const ofClient = lost.filter(({ isSent }) => isSent);
    if (!ofClient.length) return made;
    if (ofClient.length === lost.length) return checked;
    // The copy would lack what the app put there too.
    const issues = ofClient.map(({ path }): Issue => ({
      code: 'readOnly',
      message: 'cannot be set by a message',
      path,
      wirePath: path,
      params: {},
    }));
    return parameter.refuse(new ValidationError(issues), surroundings);
  }
  // The message names no field, so it is a key, or a row of values.
  const values = new Set(
    [message].flat().flatMap((each) => [
      String(each),
      ...String(each)
        .split(/[,;|\t]/)
        .map((part) => part.trim()),
    ]),
  );
  const isSent = (value: unknown): boolean => value != null && !isObject(value) && values.has(String(value));
  const { messages, services } = surroundings.options;
  const options = { context: parameter.declared.context, messages, services, skipAsync: true };
  const issues = instances.flatMap((each) =>
    issuesOf(each, options).filter(({ path }) => isSent(valueIn(each, path))),
  );
  return issues.length ? parameter.refuse(new ValidationError(issues), surroundings) : made;
}

/** Stands for a message, or a part of one, that cannot be looked into, and so may have any key. */
const OPAQUE = Symbol('opaque');
const NOT_SENT = Symbol('not sent');

/** What a message says, as far as that can be told without the pipe. Text that has no key of the instance is given back. */
function decoded(sent: unknown, instance: Members): unknown {
  if (ArrayBuffer.isView(sent)) return jsonIn(new TextDecoder().decode(sent)) ?? OPAQUE;
  if (typeof sent !== 'string') return sent;
  const json = jsonIn(sent) ?? jsonIn(fromBase64(sent));
  if (json) return json;
  const pairs = Object.fromEntries(
    sent
      .split(/[:=]/)
      .slice(0, -1)
      .map((part) => [/[\w$-]*$/.exec(part.slice(-100).trimEnd())![0], OPAQUE]),
  );
  return namesSent(instance, pairs).length ? pairs : sent;
}

function jsonIn(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function fromBase64(text: string): string {
  try {
    return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  } catch {
    return '';
  }
}

interface Difference {
  readonly path: (string | number)[];
  /** The message has that key, so the value may be the client's. */
  readonly isSent: boolean;
}

/** Where an object has something that its checked copy has not, such as a closed field or an unknown key. */
function differences(
  made: unknown,
  checked: unknown,
  sent: unknown,
  path: Difference['path'],
  seen: Set<object>,
): Difference[] {
  if (!isObject(made) || !isObject(checked) || !(isModelInstance(made) || Array.isArray(made)))
    return equals(made, checked) ? [] : [{ path, isSent: sent !== NOT_SENT }];
  if (seen.has(made)) return [];
  seen.add(made);
  const isList = Array.isArray(made);
  const names = isList ? Object.keys(made) : namesOf(made);
  const given = new Set(sent === NOT_SENT ? [] : isList ? names : namesSent(made, sent));
  return names.flatMap((name) => {
    const inner = given.has(name) ? (valueIn(sent, [name]) ?? OPAQUE) : NOT_SENT;
    return differences(made[name], checked[name], inner, [...path, isList ? +name : name], seen);
  });
}

function namesOf(instance: Members): string[] {
  const stored = schemaOf(instance).fields.filter(({ computed }) => !computed);
  return [...new Set([...Object.keys(instance), ...stored.map(({ name }) => name)])];
}

/** A pipe may have copied a key as it is, or to the field that it stands for. A lone id is a lookup's. */
function namesSent(instance: Members, sent: unknown): string[] {
  const { fields, ids } = schemaOf(instance);
  const names = namesOf(instance);
  if (!isPlain(sent)) return names;
  const isNamed = (name: string): boolean =>
    name in sent || !!fields.find((field) => field.name === name)?.from.some(([key]) => key! in sent);
  const isLoneId = (name: string): boolean =>
    Object.keys(sent).length === 1 && (name === 'id' || ids.includes(name));
  return names.filter((name) => isNamed(name) && !isLoneId(name));
}
