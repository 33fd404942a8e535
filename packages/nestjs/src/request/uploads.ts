import { PayloadTooLargeException } from '@nestjs/common';
import { DefinitionError, schemaOf, type Type, type TypeSpec } from 'entt-models';
import { fileTypesIn, modelsOf, typeOf } from '../models';
import { attachedPartsOf, storedPartsOf, type FormPart, type PlatformRequest } from '../peers/platforms';
import { isObject, isPlain, type Members } from '../shared';

/** The keys of a body that lead to files, each with the types of those. */
export type Uploads = ReadonlyMap<string, readonly Type[]>;

export function uploadsIn(type: TypeSpec): Uploads {
  const fields = modelsOf(typeOf(type)).flatMap((model) => schemaOf(model).fields);
  return new Map(
    fields.flatMap(({ type, from }) => {
      const files = fileTypesIn(type);
      return files.length ? from.map(([key]) => [key!, files] as const) : [];
    }),
  );
}

/** A multipart request as one form, with a `File` for each upload that the type declares. Others are the app's own. */
export async function formOf(request: PlatformRequest, body: unknown, uploads: Uploads): Promise<unknown> {
  const attached = attachedPartsOf(body);
  if (!isObject(body) || (!attached && !uploads.size)) return body;
  const parts = attached ?? [...fieldPartsOf(body, uploads), ...storedPartsOf(request)];
  const form = Object.create(null) as Members;
  for (const { name, isFile, isCut, read } of parts) {
    if (isFile && !uploads.has(keyOf(name))) continue;
    if (isCut) throw new PayloadTooLargeException();
    const value = await read();
    form[name] = name in form ? [form[name], value].flat() : value;
  }
  return form;
}

/** The key of the body that a name such as `lines[0][photo]` belongs to. */
function keyOf(name: string): string {
  return name.replace(/(?<=.)\[.*/s, '');
}

function fieldPartsOf(body: Members, uploads: Uploads): FormPart[] {
  return Object.entries(body).flatMap(([name, value]) => {
    const files = uploads.get(keyOf(name));
    return files ? partsBeside(files, name, value) : { name, isFile: false, read: () => value };
  });
}

/** multer nests the names of fields and not those of files, so the fields beside a file get their names back. */
function partsBeside(files: readonly Type[], name: string, value: unknown): FormPart[] {
  if (isPlain(value) || (Array.isArray(value) && value.some(isPlain)))
    return Object.entries(value).flatMap(([key, item]) => partsBeside(files, `${name}[${key}]`, item));
  const convert = (item: unknown): unknown => (ArrayBuffer.isView(item) ? bareFile(files, name, item) : item);
  return [{ name, isFile: false, read: () => (Array.isArray(value) ? value.map(convert) : convert(value)) }];
}

/** With `attachFieldsToBody: 'keyValues'`, Fastify keeps nothing of a file but its bytes. */
function bareFile(files: readonly Type[], name: string, bytes: ArrayBufferView): File {
  if (files.some(({ accept }) => accept)) {
    throw new DefinitionError(
      `attachFieldsToBody: 'keyValues' drops the media type of the upload ${JSON.stringify(name)}. Set that option to true, or leave it out`,
    );
  }
  // An input that was left empty has neither a name nor bytes.
  return new File([bytes as Uint8Array<ArrayBuffer>], bytes.byteLength ? name : '');
}
