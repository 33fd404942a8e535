// Writes shapes as a TypeScript module.
import { fromJsonSchema } from 'entt-models';
import {
  around,
  call,
  docComment,
  fits,
  flat,
  lineComment,
  linesOf,
  list,
  literal,
  object,
  quoted,
  typed,
} from './code';
import type { Code } from './code';
import { Namespace, namingOf, needsAlias, propertyNames, typeName, type Naming } from './names';
import type { Root } from './roots';
import { kindsOf, standalone, type Keywords, type Kind, type Note } from './schema';
import { converts, isModel, isNever, partsOf, reachable, withoutNull } from './shapes';
import type { Field, Model, Rule, Scalar, Shape } from './shapes';

const HELD: Record<Scalar['type'] | Kind, string> = {
  String: 'string',
  Number: 'number',
  Integer: 'number',
  Boolean: 'boolean',
  Date: 'Date',
  DateOnly: 'Date',
  Bytes: 'Uint8Array',
  Unknown: 'unknown',
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  array: 'unknown[]',
  object: 'Record<string, unknown>',
  null: 'null',
};

const GLOBALS = ['String', 'Number', 'Boolean', 'Date'];

/** What the output declares for itself if it needs it, with what that imports. */
const HELPERS = new Map([
  [
    'Later',
    {
      imports: [],
      text: `/** For a type that is declared further down, which \`emitDecoratorMetadata\` would read too soon. */
type Later<T> = T;`,
    },
  ],
  [
    'conforms',
    {
      imports: ['check', 'fromJsonSchema', 'serialize', 'type JsonSchema'],
      text: `/** A rule that holds a model's JSON to the part of its schema that decorators cannot say. */
function conforms(schema: JsonSchema): (model: object) => string[] {
  const type = fromJsonSchema(schema);
  return (model) =>
    check(serialize(model), type).map(({ path, message }) => \`\${path.join('.')} \${message}\`.trim());
}`,
    },
  ],
]);

export class Printer {
  /** All that the output does not check. */
  readonly notes: Note[] = [];
  readonly #names = new Map<Shape, string>();
  readonly #namings = new Map<Model, Naming>();
  readonly #printed = new Set<Shape>();
  /** The imports and the helpers. */
  readonly #used = new Set<string>();
  /** The declarations of the rules for formats. */
  readonly #formats = new Set<string>();
  /** The notes for the field or the declaration that is being written. */
  #unmarked: Note[] = [];

  /** `shapes` has one for each root. */
  module(roots: readonly Root[], shapes: readonly Shape[], header: string): string {
    const namespace = new Namespace();
    const claim = (wanted: string): string => namespace.claim(typeName(wanted));
    // A root lends its name to a shape that has none. For any other shape, it is a second name.
    const aliases = roots.flatMap((root, index) => {
      const shape = shapes[index]!;
      const own = root.role ? shape : withoutNull(shape);
      const isFree = !this.#names.has(own) && (own.name ?? own.hint) === root.name && needsName(own);
      if (!isFree)
        return root.role === 'failure' && (own.name ?? this.#names.get(own))
          ? []
          : { root, shape, name: claim(root.name) };
      this.#names.set(own, claim(root.name));
      own.description = [root.summary, own.description ?? root.schema.description]
        .filter(Boolean)
        .join('\n\n');
      return [];
    });
    const declared = inOrder(shapes).filter((shape) => this.#names.has(shape) || needsName(shape));
    for (const shape of [...declared.filter(({ name }) => name), ...declared])
      if (!this.#names.has(shape)) this.#names.set(shape, claim(shape.hint));

    const families = new Map<Model, Model[]>();
    for (const model of declared.filter(isModel))
      families.set(eldest(model), [...(families.get(eldest(model)) ?? []), model]);
    for (const [model, family] of families) this.#namings.set(model, namingOf(family));

    const blocks = [
      ...declared.map((shape) => this.#declaration(shape)),
      ...aliases.map(({ root, shape, name }) =>
        this.#constant(
          name,
          docComment([root.summary, root.schema.description], []),
          this.#spec(shape),
          this.#type(shape),
        ),
      ),
    ];
    const helpers = [...HELPERS].filter(([name]) => this.#used.delete(name)).map(([, helper]) => helper);
    const imports = [...new Set([...this.#used, ...helpers.flatMap((helper) => helper.imports)])].sort();
    const head = imports.length
      ? linesOf({ open: 'import { ', items: imports, close: " } from 'entt-models';" })
      : [];
    const top = [
      [lineComment(header), ...head],
      [...this.#formats].sort(),
      ...helpers.map(({ text }) => [text]),
    ];
    return `${[...top, ...blocks]
      .filter((lines) => lines.length)
      .map((lines) => lines.join('\n'))
      .join('\n\n')}\n`;
  }

  #use(name: string): string {
    if (!GLOBALS.includes(name)) this.#used.add(name);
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
    const name = this.#names.get(shape)!;
    const comment = docComment([shape.description], shape.deprecated ? ['@deprecated'] : []);
    // The compiler cannot infer the type of a constant that refers to itself.
    const annotation = holdsItself(shape) ? `: ${this.#use('type Type').slice('type '.length)}<${name}>` : '';
    const lines = isModel(shape)
      ? this.#class(shape, comment)
      : this.#constant(name, comment, this.#ownSpec(shape, false), this.#ownType(shape), annotation);
    this.#printed.add(shape);
    return lines;
  }

  #constant(name: string, comment: string[], spec: Code, type: string[], annotation = ''): string[] {
    const isList = flat(spec).startsWith('[');
    const value = annotation && isList ? this.#call('unionOf', spec) : spec;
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
    const naming = this.#namings.get(eldest(model));
    const isOwn = others !== 'strip' && others !== parent?.others;
    const rules = model.rules.flatMap(({ name, args = [] }) => {
      if (name !== 'conforms')
        return this.#call(name, ...args.map((key) => quoted(names.get(key as string)!)));
      const schema = this.#schema(args as Keywords[], model);
      return schema ? this.#call(name, schema) : [];
    });
    const options = object([
      ['naming', !parent && naming && quoted(naming)],
      typeof others === 'string'
        ? ['unknownKeys', isOwn && quoted(others)]
        : ['rest', isOwn && this.#spec(others)],
      ['rules', rules.length > 0 && list(rules)],
    ]);
    this.#unmarked.push(...model.notes);
    const head = [
      ...this.#marks(),
      ...comment,
      ...(options.items.length ? linesOf(around('@', this.#call('Entity', options))) : []),
      `export class ${this.#names.get(model)} extends ${parent ? this.#names.get(parent) : this.#use('EnTT')} {`,
    ];

    const fields = [...model.fields]
      .filter(([key, field]) => !isSame(field, parent?.fields.get(key)))
      .map(([key, field]) => {
        const name = names.get(key)!;
        const alias = needsAlias(key, name, naming) ? key : undefined;
        return this.#field(name, alias, field, !!parent?.fields.has(key));
      });
    if (!fields.length) return [...head.slice(0, -1), `${head.at(-1)}}`];
    const isSpaced = (index: number): boolean =>
      index > 0 && fields[index - 1]!.length + fields[index]!.length > 2;
    return [...head, ...fields.flatMap((lines, index) => (isSpaced(index) ? ['', ...lines] : lines)), '}'];
  }

  #field(name: string, alias: string | undefined, field: Field, overrides: boolean): string[] {
    const { shape, isRequired, isReadOnly, separator } = field;
    const inner = isNever(withoutNull(shape)) ? shape : withoutNull(shape);
    const spec = this.#spec(inner, true);
    const options = object([
      ['optional', !isRequired && 'true'],
      ['nullable', shape.kind === 'nullable' && 'true'],
      ['readOnly', isReadOnly && 'true'],
      ['inherit', overrides && 'false'],
    ]);
    const split =
      separator && this.#call('delimited', spec, ...(separator === ',' ? [] : [quoted(separator)]));
    const rules = this.#rulesOf(inner);
    const decorators = [
      this.#call('Property', split || spec, ...(options.items.length ? [options] : [])),
      ...(alias === undefined ? [] : [this.#call('Serializable', literal({ alias }))]),
      ...(rules.length ? [this.#call('Validate', ...rules)] : []),
    ].map((decorator) => around('@', decorator));

    const isLater = (type: string): boolean =>
      reachable([inner], ({ kind }) => kind === 'union').some(
        (one) => this.#names.get(one) === type && !this.#printed.has(one),
      );
    const type = this.#type(shape).map((one) => (isLater(one) ? `${this.#use('Later')}<${one}>` : one));
    // A class field that overrides another needs an initializer.
    const start = `${overrides ? 'override ' : ''}${isReadOnly ? 'readonly ' : ''}${name}${isRequired ? (overrides ? '' : '!') : '?'}:`;
    const end = overrides ? ' = undefined!;' : ';';
    const line = `  ${decorators.map(flat).join(' ')} ${start} ${type.join(' | ')}${end}`;

    this.#unmarked.push(...field.notes);
    const description =
      field.description !== inner.description || !this.#names.has(inner) ? field.description : undefined;
    const tags = [
      ...(field.default === undefined
        ? []
        : [`@defaultValue \`${flat(literal(field.default)).replace(/@/g, '\\@')}\``]),
      ...(field.deprecated ? ['@deprecated'] : []),
    ];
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
    if (this.#names.has(shape)) return [];
    const rule = ({ name, args = [], format }: Rule): Code => {
      if (!format) return this.#call(name, ...args.map(literal));
      const type = this.#call('fromJsonSchema', literal({ format }));
      this.#formats.add(flat(around(`const ${name} = `, this.#call('standardSchema', type), ';')));
      return name;
    };
    const inner = passesRules(shape) ? this.#rulesOf(partsOf(shape)[0]!) : [];
    if (shape.kind === 'nullable') return inner;
    return [...shape.rules.map(rule), ...(inner.length ? [this.#call('each', ...inner)] : [])];
  }

  /** The type for a decorator. Only in a field is there a place for its rules. */
  #spec(shape: Shape, isInField = false): Code {
    const name = this.#names.get(shape);
    return name ? (this.#printed.has(shape) ? name : `() => ${name}`) : this.#ownSpec(shape, isInField);
  }

  #ownSpec(shape: Shape, isInField: boolean): Code {
    this.#unmarked.push(...shape.notes);
    const isAmbiguous = shape.kind === 'union' && shape.isAmbiguous;
    if (isAmbiguous || (shape.rules.length && !isInField)) {
      if (!reachable([shape]).some(converts)) return this.#data(shape);
      this.#unmarked.push(
        isAmbiguous
          ? { at: shape.exclusiveAt!, text: 'that a value fits only one option' }
          : {
              at: shape.atoms.at(-1)!.at,
              text: `${shape.rules.map(({ name }) => name).join(', ')} outside a field`,
            },
      );
    }
    if (shape.kind === 'nullable' && isNever(shape.parts[0]!))
      return call(`${this.#use('fromJsonSchema')}<null>`, literal({ type: 'null' }));
    const parts = partsOf(shape).map((part) => this.#spec(part, isInField && passesRules(shape)));
    const withLast = (option: string): Code[] => [...parts.slice(0, -1), object([[option, parts.at(-1)]])];
    switch (shape.kind) {
      case 'scalar':
        return this.#use(shape.type);
      case 'enum': {
        const name = this.#names.get(shape);
        const options = object([
          ['name', name && quoted(name)],
          ['open', shape.isOpen && 'true'],
        ]);
        return this.#call('enumOf', literal(shape.values), ...(options.items.length ? [options] : []));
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
    const schema = isNever(shape) ? 'false' : this.#schema(keywordsOf(shape), shape);
    const type = this.#ownType(shape).join(' | ');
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

  /** The options of a TypeScript type. */
  #type(shape: Shape): string[] {
    const name = this.#names.get(shape);
    return name ? [name] : this.#ownType(shape);
  }

  #ownType(shape: Shape): string[] {
    const parts = partsOf(shape).map((part) => this.#type(part));
    const arrayOf = (options: string[]): string =>
      options.length > 1 ? `(${options.join(' | ')})[]` : `${options[0]}[]`;
    const anyOf = (options: string[]): string[] => {
      const kept = [...new Set(options)].filter((option) => option !== 'never');
      return kept.includes('unknown') ? ['unknown'] : kept.length ? kept : ['never'];
    };
    switch (shape.kind) {
      case 'scalar':
        return [HELD[shape.type]];
      case 'enum':
        return [
          ...shape.values.map((value) => flat(literal(value))),
          ...(shape.isOpen ? [`(${typeof shape.values[0]} & {})`] : []),
        ];
      case 'list':
        return [arrayOf(parts[0]!)];
      case 'record':
        // An alias may hold itself in an object type, but not in `Record`.
        return [
          holdsItself(shape)
            ? `{ [key: string]: ${parts[0]!.join(' | ')} }`
            : `Record<string, ${parts[0]!.join(' | ')}>`,
        ];
      case 'tuple':
        return [
          `[${parts.map((part, index) => (shape.hasRest && index === parts.length - 1 ? `...${arrayOf(part)}` : part.join(' | '))).join(', ')}]`,
        ];
      case 'data':
        return anyOf(shape.kinds?.map((kind) => HELD[kind]) ?? ['unknown']);
      default:
        return anyOf([...parts.flat(), ...(shape.kind === 'nullable' ? ['null'] : [])]);
    }
  }
}

/** All that a shape's atoms ask, with one `type` for them all. */
function keywordsOf(shape: Shape): Keywords[] {
  const parts = shape.atoms.flatMap(({ keywords: { type, ...others }, all }): Keywords | [] => {
    const looksAround = all.length > 0 && (others.unevaluatedItems ?? others.unevaluatedProperties);
    return looksAround ? { allOf: all, ...others } : Object.keys(others).length ? others : [];
  });
  return [{ type: kindsOf(shape.atoms), ...parts[0] }, ...parts.slice(1)];
}

/** Whether a field's rules can reach the shape's one part. */
function passesRules({ kind }: Shape): boolean {
  return kind === 'list' || kind === 'record' || kind === 'nullable';
}

/** Any other shape is written out in each field, where its rules can go with it. */
function isNameable(shape: Shape): boolean {
  return (
    ['model', 'enum', 'union', 'data'].includes(shape.kind) &&
    !isNever(shape) &&
    (isModel(shape) || !!shape.name)
  );
}

function needsName(shape: Shape): boolean {
  return (
    isNameable(shape) ||
    (shape.kind !== 'nullable' &&
      holdsItself(shape) &&
      (!!shape.name || !cycleOf(shape).some(({ name }) => name)))
  );
}

/** The shapes that lead back to a shape with no class in between. */
function cycleOf(shape: Shape): Shape[] {
  return within(shape).filter((one) => within(one).includes(shape));
}

function within(shape: Shape): Shape[] {
  return isModel(shape) ? [] : reachable(partsOf(shape), (one) => !isModel(one));
}

function holdsItself(shape: Shape): boolean {
  return within(shape).includes(shape);
}

function eldest(model: Model): Model {
  return model.parent ? eldest(model.parent) : model;
}

function isSame(field: Field, inherited: Field | undefined): boolean {
  return (['shape', 'isRequired', 'isReadOnly'] as const).every((key) => field[key] === inherited?.[key]);
}

/** Each shape after what it is made of, as far as cycles allow, and always after its parent. */
function inOrder(roots: readonly Shape[]): Shape[] {
  const [seen, order] = [new Set<Shape>(), new Set<Shape>()];
  const add = (shape: Shape): void => {
    if (isModel(shape) && shape.parent) add(shape.parent);
    order.add(shape);
  };
  const visit = (shape: Shape): void => {
    if (seen.has(shape)) return;
    seen.add(shape);
    for (const part of partsOf(shape)) visit(part);
    add(shape);
  };
  roots.forEach(visit);
  return [...order];
}
