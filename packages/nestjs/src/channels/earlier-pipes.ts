import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { equals, issuesOf, schemaOf, ValidationError, type Issue } from 'entt-models';
import { fieldNamed } from '../models';
import type { Surroundings } from '../request/parameter';
import type { Binding } from '../request/read-bound';
import type { RequestServices } from '../request/services';
import { instanceOf, type Route } from '../routes/route';
import { isModelInstance, isObject, valueIn, type Members } from '../shared';
import { contentsOfMessage, type Contents } from './contents';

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
  const refuse = (issues: Issue[]): Promise<never> =>
    parameter.refuse(new ValidationError(issues), surroundings);
  const contents = contentsOfMessage(sent);

  if (isLookup(instances[0]!, contents)) {
    const { messages, services } = surroundings.options;
    const options = { context: parameter.declared.context, messages, services, skipAsync: true };
    const issues = instances.flatMap((each) =>
      issuesOf(each, options).filter(({ path }) => hasValue(contents, valueIn(each, path))),
    );
    return issues.length ? refuse(issues) : made;
  }

  const checked = await read(made);
  const lost = differences(made, checked, contents, [], new Set());
  const ofClient = lost.filter(({ isSent }) => isSent);
  if (!ofClient.length) return made;
  if (lost.every(({ isSent, mayBeSet }) => isSent && !mayBeSet)) return checked;
  // The copy would lack what the app put there too.
  return refuse(
    ofClient.map(({ path }) => ({
      code: 'readOnly',
      message: 'cannot be set by a message',
      path,
      wirePath: path,
      params: {},
    })),
  );
}

/** The message names no field, and is no row of the instance's values either. */
function isLookup(instance: Members, contents: Contents): boolean {
  if (contents.isOpaque || contents.hasObjects) return false;
  const names = namesOf(instance);
  return (
    !names.some((name) => hasKey(contents, instance, name)) &&
    new Set(names.map((name) => instance[name]).filter((value) => hasValue(contents, value))).size < 2
  );
}

interface Difference {
  readonly path: Issue['path'];
  /** The value may be the client's. */
  readonly isSent: boolean;
  /** It may be the app's all the same: it is in a closed field, and not as the message has it. */
  readonly mayBeSet: boolean;
}

/** Where an object has something that its checked copy has not, such as a closed field or an unknown key. */
function differences(
  made: unknown,
  checked: unknown,
  contents: Contents,
  path: Issue['path'],
  seen: Set<object>,
): Difference[] {
  if (!isObject(made) || !isObject(checked) || seen.has(made)) return [];
  seen.add(made);
  const isList = Array.isArray(made);
  return (isList ? Object.keys(made) : namesOf(made)).flatMap((name) => {
    const [own, copied] = [made[name], checked[name]];
    const place = [...path, isList ? +name : name];
    if ((isModelInstance(own) || Array.isArray(own)) && isObject(copied))
      return differences(own, copied, contents, place, seen);
    if (equals(own, copied)) return [];
    const mayBeSet =
      !isList &&
      isClosed(made, name) &&
      !contents.isOpaque &&
      own != null &&
      !isObject(own) &&
      !hasValue(contents, own);
    return { path: place, isSent: isList || mayBeSent(made, name, contents), mayBeSet };
  });
}

function mayBeSent(instance: Members, name: string, contents: Contents): boolean {
  const { isOpaque, hasObjects, keys } = contents;
  // A lone id is a lookup's.
  if (!isOpaque && keys.size === 1 && (name === 'id' || schemaOf(instance).ids.includes(name))) return false;
  return isOpaque || hasKey(contents, instance, name) || (!hasObjects && hasValue(contents, instance[name]));
}

function isClosed(instance: Members, name: string): boolean {
  return fieldNamed(instance, name)?.options.deserialize === false;
}

/** A pipe may have copied a key as it is, or to the field that it stands for. */
function hasKey({ keys }: Contents, instance: Members, name: string): boolean {
  const paths = fieldNamed(instance, name)?.from ?? [];
  return keys.has(name) || paths.some((path) => keys.has(path.at(-1)!));
}

function hasValue({ values }: Contents, value: unknown): boolean {
  return value != null && !isObject(value) && values.has(String(value));
}

function namesOf(instance: Members): string[] {
  const stored = schemaOf(instance).fields.filter(({ computed }) => !computed);
  return [...new Set([...Object.keys(instance), ...stored.map(({ name }) => name)])];
}
