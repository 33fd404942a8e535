import { PayloadTooLargeException } from '@nestjs/common';
import { DefinitionError, schemaOf, Unknown, type FieldInfo, type Type, type TypeSpec } from 'entt-models';
import { fileTypesIn, itemTypeOf, modelsOf, requiredFieldsOf, typeOf, typesIn } from '../models';
import { attachedPartsOf, storedPartsOf, type FormPart, type PlatformRequest } from '../peers/platforms';
import { isObject, isPlain, type Members } from '../shared';

/** The keys of a body that lead to files, each with its field's type. */
export type Uploads = ReadonlyMap<string, Type>;

export function uploadsIn(type: TypeSpec): Uploads {
  const fields = modelsOf(typeOf(type)).flatMap((model) => schemaOf(model).fields);
  return new Map(
    fields
      .filter(({ type }) => fileTypesIn(type).length)
      .flatMap(({ type, from }) => from.map(([key]) => [key!, type] as const)),
  );
}

/** A multipart request as one form, with a `File` for each upload. With `sharesFiles`, those that the type does not declare are the app's own. */
export async function formOf(
  request: PlatformRequest,
  body: unknown,
  uploads: Uploads,
  sharesFiles: boolean,
): Promise<unknown> {
  const attached = attachedPartsOf(body);
  if (!isObject(body) || (!attached && !uploads.size)) return body;
  const stored = attached ? [] : storedPartsOf(request);
  for (const { name } of stored) assertPlaceable(name, body, uploads);
  const parts = attached ?? [...fieldPartsOf(body, uploads), ...stored];
  const form = Object.create(null) as Members;
  for (const { name, isFile, isCut, read } of parts) {
    const isOther = isFile && !uploads.has(keyOf(name));
    if (isOther && (sharesFiles || !uploads.size)) continue;
    if (isCut) throw new PayloadTooLargeException();
    const given = await read();
    // A browser can give a part a media type only by sending it as a file.
    const value =
      isOther && /^application\/json\b/.test((given as File).type) ? await (given as File).text() : given;
    form[name] = name in form ? [form[name], value].flat() : value;
  }
  return form;
}

/** The key of the body that a name such as `lines[0][photo]` belongs to. */
function keyOf(name: string): string {
  return name.replace(/(?<=.)\[.*/s, '');
}

/** Nest 12 renumbers the items of a list that have fields, so after one with only a file, no index can be trusted. */
function assertPlaceable(name: string, body: Members, uploads: Uploads): void {
  const type = uploads.get(keyOf(name));
  if (!type || body[keyOf(name)] === undefined || !/\[\d+\]\[/.test(name)) return;
  const isText = (field: FieldInfo): boolean => !fileTypesIn(field.type).length;
  const bare = typesIn(type, 'input')
    .flatMap((each) => modelsOf(itemTypeOf(each) ?? Unknown))
    .find((model) => fileTypesIn(model).length && !requiredFieldsOf(model).some(isText));
  if (bare)
    throw new DefinitionError(
      `A file cannot be matched with its ${bare.name} in a list. Give that model a required field that is no file, such as a number`,
    );
}

function fieldPartsOf(body: Members, uploads: Uploads): FormPart[] {
  return Object.entries(body).flatMap(([name, value]) => {
    const type = uploads.get(keyOf(name));
    return type ? partsBeside(type, name, value) : { name, isFile: false, read: () => value };
  });
}

/** multer nests the names of fields and not those of files, so the fields beside a file get their names back. */
function partsBeside(type: Type, name: string, value: unknown): FormPart[] {
  if (isPlain(value) || (Array.isArray(value) && value.some(isPlain)))
    return Object.entries(value).flatMap(([key, item]) => partsBeside(type, `${name}[${key}]`, item));
  const convert = (item: unknown): unknown => (ArrayBuffer.isView(item) ? bareFile(type, name, item) : item);
  return [{ name, isFile: false, read: () => (Array.isArray(value) ? value.map(convert) : convert(value)) }];
}

/** With `attachFieldsToBody: 'keyValues'`, Fastify keeps nothing of a file but its bytes. */
function bareFile(type: Type, name: string, bytes: ArrayBufferView): File {
  if (fileTypesIn(type).some(({ accept }) => accept)) {
    throw new DefinitionError(
      `attachFieldsToBody: 'keyValues' drops the media type of the upload ${JSON.stringify(name)}. Set that option to true, or leave it out`,
    );
  }
  // An input that was left empty has neither a name nor bytes.
  return new File([bytes as Uint8Array<ArrayBuffer>], bytes.byteLength ? name : '');
}
