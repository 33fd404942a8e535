// Writes shapes as a TypeScript module.
import { fromJsonSchema } from 'entt-models';
import { keywordsOf } from './atoms';
import { around, call, docComment, fits, flat, lineComment, linesOf, list, literal, object } from './code';
import { ifAny, quoted, typed, type Code } from './code';
import { needsAlias, propertyNames } from './names';
import { holdsItself, type Outline } from './outline';
import { standalone, type Keywords, type Note } from './schema';
import { converts, isModel, isNever, partsOf, reachable, withoutNull } from './shapes';
import type { Field, Model, Rule, Shape } from './shapes';
import { ownTypeOf, typeOf } from './types';

const GLOBALS = ['String', 'Number', 'Boolean', 'Date'];

const LATER = `/** For a type that is declared further down, which \`emitDecoratorMetadata\` would read too soon. */
type Later<T> = T;`;

const CONFORMS = `/** A rule that holds a model's JSON to the part of its schema that decorators cannot say. */
function conforms(schema: JsonSchema): (model: object) => string[] {
  const type = fromJsonSchema(schema);
  return (model) =>
    check(serialize(model), type).map(({ path, message }) => [...path, message].join(' '));
}`;

export class Printer {
  /** All that the output does not check. */
  readonly notes: Note[] = [];
  readonly #printed = new Set<Shape>();
  readonly #imports = new Set<string>();
  /** What the output declares for itself. */
  readonly #helpers = new Set<string>();
  /** The notes for the field or the declaration that is being written. */
  readonly #unmarked: Note[] = [];

  /** `zone` is that of a time with no offset. */
  constructor(
    readonly outline: Outline,
    readonly zone: string | undefined,
  ) {}

  module(header: string): string {
    const { declared, aliases } = this.outline;
    const blocks = declared.map((shape) => this.#declaration(shape));
    for (const { name, root, shape } of aliases) {
      const comment = docComment([root.summary, root.schema.description], []);
      blocks.push(this.#constant(name, comment, this.#spec(shape), typeOf(shape, this.outline)));
    }
    const items = [...this.#imports].sort();
    const imports = items.length
      ? linesOf({ open: 'import { ', items, close: " } from 'entt-models';" })
      : [];
    const helpers = [...this.#helpers].sort().map((text) => [text]);
    const all = [[lineComment(header), ...imports], ...helpers, ...blocks];
    return `${all.map((lines) => lines.join('\n')).join('\n\n')}\n`;
  }

  #use(name: string): string {
    if (!GLOBALS.includes(name)) this.#imports.add(name);
    return name;
  }

  #call(name: string, ...args: Code[]): Code {
    return call(this.#use(name), ...args);
  }

  /** The comments for the notes that were met since the last call. */
  #marks(indent = ''): string[] {
    const notes = this.#unmarked.splice(0);
    this.notes.push(...notes);
    return [...new Set(notes.map(({ at, text }) => lineComment(`Not checked: ${text} (${at})`, indent)))];
  }

  #declaration(shape: Shape): string[] {
    const name = this.outline.names.get(shape)!;
    const comment = docComment([shape.description], shape.deprecated ? ['@deprecated'] : []);
    const lines = isModel(shape) ? this.#class(shape, comment) : this.#named(shape, name, comment);
    this.#printed.add(shape);
    return lines;
  }

  #named(shape: Shape, name: string, comment: string[]): string[] {
    const [spec, type] = [this.#ownSpec(shape, false), ownTypeOf(shape, this.outline)];
    if (!holdsItself(shape)) return this.#constant(name, comment, spec, type);
    // The compiler cannot infer the type of a constant that refers to itself, and `[T]` is no `Type`.
    this.#use('type Type');
    const value = shape.kind === 'list' ? this.#call('unionOf', spec) : spec;
    return this.#constant(name, comment, value, type, `: Type<${name}>`);
  }

  #constant(name: string, comment: string[], value: Code, type: string[], annotation = ''): string[] {
    return [
      ...this.#marks(),
      ...comment,
      ...linesOf(around(`export const ${name}${annotation} = `, value, ';')),
      ...typed(`export type ${name} =`, type, ';'),
    ];
  }

  #class(model: Model, comment: string[]): string[] {
    const { parent, others } = model;
    const names = propertyNames(model);
    const naming = this.outline.namings.get(model);
    const isOwn = others !== 'strip' && others !== parent?.others;
    const rules = model.rules.flatMap(({ name, args = [] }) => {
      if (name !== 'conforms')
        return this.#call(name, ...args.map((key) => quoted(names.get(key as string)!)));
      const schema = this.#schema(args as Keywords[], model);
      if (!schema) return [];
      for (const used of ['check', 'fromJsonSchema', 'serialize', 'type JsonSchema']) this.#use(used);
      this.#helpers.add(CONFORMS);
      return call(name, schema);
    });
    const options = ifAny({
      naming: !parent && naming && quoted(naming),
      unknownKeys: isOwn && typeof others === 'string' && quoted(others),
      rest: isOwn && typeof others !== 'string' && this.#spec(others),
      rules: rules.length > 0 && list(rules),
    });
    this.#unmarked.push(...model.notes);
    const head = [
      ...this.#marks(),
      ...comment,
      ...options.flatMap((given) => linesOf(around('@', this.#call('Entity', given)))),
      `export class ${this.outline.names.get(model)} extends ${parent ? this.outline.names.get(parent) : this.#use('EnTT')} {`,
    ];

    const fields = [...model.fields]
      .filter(([key, field]) => !isSame(field, parent?.fields.get(key)))
      .map(([key, field]) => {
        const name = names.get(key)!;
        const alias = needsAlias(key, name, naming) ? key : undefined;
        return this.#field(name, alias, field, !!parent?.fields.has(key));
      });
    if (isOwn && typeof others !== 'string') fields.unshift(['  [key: string]: unknown;']);
    if (!fields.length) return [...head.slice(0, -1), `${head.at(-1)}}`];
    const isSpaced = (index: number): boolean =>
      index > 0 && fields[index - 1]!.length + fields[index]!.length > 2;
    return [...head, ...fields.flatMap((lines, index) => (isSpaced(index) ? ['', ...lines] : lines)), '}'];
  }

  #field(name: string, alias: string | undefined, field: Field, overrides: boolean): string[] {
    const { shape, isRequired, isReadOnly, separator, isJsonText } = field;
    const inner = isNever(withoutNull(shape)) ? shape : withoutNull(shape);
    const spec = this.#spec(inner, true);
    const options = ifAny({
      optional: !isRequired && 'true',
      nullable: shape.kind === 'nullable' && 'true',
      readOnly: isReadOnly && 'true',
      inherit: overrides && 'false',
    });
    const spelt = isJsonText
      ? this.#call('jsonText', spec)
      : separator && this.#call('delimited', spec, ...(separator === ',' ? [] : [quoted(separator)]));
    const rules = this.#rulesOf(inner);
    const decorators = [
      this.#call('Property', spelt || spec, ...options),
      ...(alias === undefined ? [] : [this.#call('Serializable', literal({ alias }))]),
      ...(rules.length ? [this.#call('Validate', ...rules)] : []),
    ].map((decorator) => around('@', decorator));

    const choices = reachable([inner], ({ kind }) => kind === 'union');
    const later = choices.filter((one) => !this.#printed.has(one)).map((one) => this.outline.names.get(one));
    const type = typeOf(shape, this.outline).map((one) =>
      later.includes(one) ? (this.#helpers.add(LATER), `Later<${one}>`) : one,
    );
    const mark = isRequired ? (overrides ? '' : '!') : '?';
    const start = `${overrides ? 'override ' : ''}${isReadOnly ? 'readonly ' : ''}${name}${mark}:`;
    // A class field that overrides another needs an initializer.
    const end = overrides ? ' = undefined!;' : ';';
    const line = `  ${decorators.map(flat).join(' ')} ${start} ${type.join(' | ')}${end}`;

    this.#unmarked.push(...field.notes);
    const description =
      field.description !== inner.description || !this.outline.names.has(inner)
        ? field.description
        : undefined;
    const tags = field.deprecated ? ['@deprecated'] : [];
    if (field.default !== undefined)
      tags.unshift(`@defaultValue \`${flat(literal(field.default)).replace(/@/g, '\\@')}\``);
    return [
      ...this.#marks('  '),
      ...docComment([description, field.isWriteOnly && 'Only requests have this.'], tags, '  '),
      ...(fits(line)
        ? [line]
        : [...decorators.flatMap((one) => linesOf(one, '  ')), ...typed(start, type, end, '  ')]),
    ];
  }

  /** The rules of a field: those of its shape, and of the items in it. */
  #rulesOf(shape: Shape): Code[] {
    if (this.outline.names.has(shape)) return [];
    const rule = ({ name, args = [], format }: Rule): Code => {
      if (!format) return this.#call(name, ...args.map(literal));
      const type = this.#call('fromJsonSchema', literal({ format }));
      this.#helpers.add(flat(around(`const ${name} = `, this.#call('standardSchema', type), ';')));
      return name;
    };
    const inner = passesRules(shape) ? this.#rulesOf(partsOf(shape)[0]!) : [];
    if (shape.kind === 'nullable') return inner;
    return [...shape.rules.map(rule), ...(inner.length ? [this.#call('each', ...inner)] : [])];
  }

  /** The type for a decorator. Only in a field is there a place for its rules. */
  #spec(shape: Shape, isInField = false): Code {
    const name = this.outline.names.get(shape);
    return name ? (this.#printed.has(shape) ? name : `() => ${name}`) : this.#ownSpec(shape, isInField);
  }

  #ownSpec(shape: Shape, isInField: boolean): Code {
    this.#unmarked.push(...shape.notes);
    const isAmbiguous = shape.kind === 'union' && shape.isAmbiguous;
    if (isAmbiguous || (shape.rules.length && !isInField)) {
      if (!reachable([shape]).some(converts)) return this.#data(shape);
      const rules = shape.rules.map(({ name }) => name).join(', ');
      if (isAmbiguous)
        this.#unmarked.push({ at: shape.exclusiveAt!, text: 'that a value fits only one option' });
      else this.#unmarked.push({ at: shape.atoms.at(-1)!.at, text: `${rules} outside a field` });
    }
    if (shape.kind === 'nullable' && isNever(shape.parts[0]!))
      return call(`${this.#use('fromJsonSchema')}<null>`, literal({ type: 'null' }));
    const parts = partsOf(shape).map((part) => this.#spec(part, isInField && passesRules(shape)));
    const withLast = (option: string): Code[] => parts.with(-1, object({ [option]: parts.at(-1) }));
    switch (shape.kind) {
      case 'scalar':
        return shape.type === 'Date' && this.zone
          ? this.#call('dateTime', literal({ assume: this.zone }))
          : this.#use(shape.type);
      case 'enum': {
        const name = this.outline.names.get(shape);
        const options = ifAny({ name: name && quoted(name), open: shape.isOpen && 'true' });
        return this.#call('enumOf', literal(shape.values), ...options);
      }
      case 'list':
        return list(parts);
      case 'record':
        return this.#call('recordOf', ...parts);
      case 'nullable':
        return this.#call('nullable', ...parts);
      case 'tuple':
        return this.#call('tupleOf', ...(shape.hasRest ? withLast('rest') : parts));
      case 'union':
        return this.#call('unionOf', ...(shape.hasOtherwise ? withLast('otherwise') : parts));
      default:
        return this.#data(shape);
    }
  }

  #data(shape: Shape): Code {
    const schema = isNever(shape) ? 'false' : this.#schema(keywordsOf(shape.atoms), shape);
    const type = ownTypeOf(shape, this.outline).join(' | ');
    if (!schema) return this.#use('Unknown');
    return call(this.#use('fromJsonSchema') + (type === 'unknown' ? '' : `<${type}>`), schema);
  }

  /** Undefined, with a note, if the library refuses the schema. */
  #schema(parts: readonly Keywords[], { atoms }: Shape): Code | undefined {
    const schema = standalone(parts, this.#unmarked);
    try {
      fromJsonSchema(schema);
      return literal(schema);
    } catch (error) {
      this.#unmarked.push({
        at: atoms.at(-1)!.at,
        text: `a schema that is refused: ${(error as Error).message}`,
      });
      return undefined;
    }
  }
}

/** Whether a field's rules can reach the shape's one part. */
function passesRules({ kind }: Shape): boolean {
  return kind === 'list' || kind === 'record' || kind === 'nullable';
}

function isSame(field: Field, inherited: Field | undefined): boolean {
  return (['shape', 'isRequired', 'isReadOnly'] as const).every((key) => field[key] === inherited?.[key]);
}
