import { getMetadataStorage, IsOptional } from 'class-validator';
import { DefinitionError } from 'entt-models';
import { recordsOf, type Recorded, type Storage } from '../../records';
import type { Class } from '../../shared';

/** The options of class-validator that decide what is accepted. */
export interface ValidatorOptions {
  readonly groups?: readonly string[] | undefined;
  readonly always?: boolean | undefined;
  readonly strictGroups?: boolean | undefined;
  readonly whitelist?: boolean | undefined;
  readonly forbidNonWhitelisted?: boolean | undefined;
  readonly forbidUnknownValues?: boolean | undefined;
  readonly skipMissingProperties?: boolean | undefined;
  readonly skipNullProperties?: boolean | undefined;
  readonly skipUndefinedProperties?: boolean | undefined;
}

// The cast: it has more than its declarations show.
export const storage = getMetadataStorage() as unknown as Storage;

// Before 0.14 the records are in one list.
if (Array.isArray(storage.validationMetadatas))
  throw new DefinitionError('entt-models/bridge needs class-validator 0.14 or 0.15. Upgrade that package');

/** What class-validator runs on an instance of a class, by property and in its order. */
export function recordsByProperty(type: Class, options: ValidatorOptions = {}): Map<string, Recorded[]> {
  const { always, strictGroups, groups } = options;
  const found = new Map<string, Recorded[]>();
  for (const record of storage.getTargetValidationMetadatas(type, '', !!always, !!strictGroups, groups))
    found.set(record.propertyName, [...(found.get(record.propertyName) ?? []), record]);
  return found;
}

/** Early versions of 0.14 give the record no name, so it is known by its function. */
const OPTIONALITY = String(recordsOf(IsOptional(), 'value')[0]!.constraints![0]);

export function isOptionality({ type, constraints }: Recorded): boolean {
  return type === 'conditionalValidation' && String(constraints![0]) === OPTIONALITY;
}

/** Whether a value is one that the options exempt from all but `@IsDefined()`. */
export function isSkipped(value: unknown, options: ValidatorOptions): boolean {
  if (value != null) return false;
  const own = value === null ? options.skipNullProperties : options.skipUndefinedProperties;
  return own === true || options.skipMissingProperties === true;
}
