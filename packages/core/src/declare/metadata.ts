/** What reflect-metadata adds to `Reflect`, if the program has loaded it. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object, member?: string): unknown[];
  getOwnMetadata?(key: unknown, target: object, member?: string): unknown;
  defineMetadata(key: unknown, value: unknown, target: object, member?: string): void;
}

const reflect = Reflect as unknown as MetadataApi;

export function ownMetadata(key: unknown, target: object, member?: string): unknown {
  return reflect.getOwnMetadata?.(key, target, member);
}

/** Metadata, such as a guard of NestJS, is kept by identity. A decorator that replaces its target must hand it on. */
export function copyMetadata(source: object, target: object, member?: string): void {
  for (const key of reflect.getOwnMetadataKeys?.(source, member) ?? [])
    reflect.defineMetadata(key, ownMetadata(key, source, member), target, member);
}
