import { DefinitionError, schemaOf, type FieldInfo, type Type } from 'entt-models';
import { toValue } from 'vue';
import { isInstance, type Class } from '../model-class';
import { emptyOf } from './draft';
import { fieldIn, isFor, itemType, modelsOf, modelTypeOf, tagOf, type ModelType } from './kinds';
import { childOf, fieldOf, type Key, type Path } from './paths';
import type { Unfinished } from './unfinished';

interface Declaration {
  readonly type: Type;
  /** Undefined for an item of a collection, and for a tag. */
  readonly field?: FieldInfo;
  /** For a tag, its field in the first of the classes. */
  readonly tagField?: FieldInfo;
}

/** What is declared at each path. In a union that depends on the class that the draft holds at the moment. */
export class Declarations {
  constructor(
    private readonly root: ModelType,
    private readonly values: Pick<Unfinished, 'valueAt' | 'valuesAlong'>,
  ) {}

  /** The keys of a dotted path. Throws if no class that the model allows has such a path. */
  resolve(dotted: string): Path {
    const keys = dotted.split('.');
    const found = this.along(keys);
    if (found.length <= keys.length) throw this.unknown(keys);
    const holders = this.values.valuesAlong(keys.slice(0, -1));
    return keys.map((key, index) =>
      Array.isArray(holders[index]) || isFor(found[index]!.type, []) ? +key : key,
    );
  }

  at(path: Path): Declaration {
    const found = this.along(path)[path.length];
    if (found) return found;
    throw this.unknown(path);
  }

  has(path: Path): boolean {
    return this.along(path).length > path.length;
  }

  /** An item of a collection goes by the label of its field. */
  labelAt(path: Path): string | undefined {
    const label = this.along(path).findLast(({ field, tagField }) => field ?? tagField);
    return toValue((label?.field ?? label?.tagField)?.options.label);
  }

  /** What is declared at the root and at each key, as far as anything is. */
  private along(path: Path): Declaration[] {
    const holders = this.values.valuesAlong(path.slice(0, -1));
    const found: Declaration[] = [{ type: this.root }];
    for (const [index, key] of path.entries()) {
      const next = declarationIn(found[index]!.type, holders[index], key);
      if (!next) break;
      found.push(next);
    }
    return found;
  }

  /** What an empty input means: the field's default if that is itself empty text, else null if allowed, else absent. */
  blankAt(path: Path): '' | null | undefined {
    const { type, field } = this.at(path);
    const outer = path.slice(0, -1);
    const holder = this.values.valueAt(outer);
    // `constructor` is typed as any function.
    const defaults =
      field && emptyOf(isInstance(holder) ? (holder.constructor as Class) : this.at(outer).type);
    if (field?.options.default === '' || childOf(defaults, path.at(-1)!) === '') return '';
    return type['~kind'] === 'nullable' ? null : undefined;
  }

  private unknown(path: Path): DefinitionError {
    return new DefinitionError(`${schemaOf(this.root.model).name} has no field "${path.join('.')}"`);
  }
}

/** The class that some values are meant for, if that is known. */
export function modelFor(type: Type, values: unknown): ModelType | undefined {
  const tag = tagOf(type);
  const known = tag?.options.get(childOf(values, tag.name));
  // An instance with an unknown tag is of its union's `otherwise`.
  if (!known && isInstance(values)) return modelTypeOf(values.constructor as Class);
  if (tag) return known;
  const models = modelsOf(type);
  return models.length === 1 ? models[0] : undefined;
}

function declarationIn(type: Type, holder: unknown, key: Key): Declaration | undefined {
  const tag = tagOf(type);
  if (tag?.name === key) return { type: tag.type, tagField: tag.field };
  const field =
    fieldOf(holder, key) ??
    [modelFor(type, holder) ?? [], modelsOf(type)]
      .flat()
      .flatMap(({ model }) => fieldIn(model, key) ?? [])[0];
  if (field) return { type: field.type, field };
  const item = isInstance(holder) ? undefined : itemType(type, key);
  return item && { type: item };
}
