import type { Symbols } from '../project/symbols';
import { ts } from '../project/typescript';
import type { Base, Dto, Field } from './dto';
import { hasRules, type Mark } from './decorators';

interface Said {
  /** Those of the oldest class first. */
  readonly marks: readonly Mark[];
  /** `PartialType` has added a condition, which no decorator shows. */
  readonly relaxed?: 'nullish' | 'undefined' | undefined;
}

/** All that holds for a field in one class, by the rules of class-validator and class-transformer. */
export interface Effective extends Field, Said {
  /** What a subclass starts from. A class hides its parents' marks from itself alone, and not from its subclasses. */
  readonly handedOn: Said;
  readonly hasDefault: boolean;
  /** A parent declares it too. */
  readonly isRedeclared: boolean;
}

export type Fields = ReadonlyMap<string, Effective>;

export class Inheritance {
  private readonly known = new Map<Dto, Fields>();

  /** `runs` tells whether a mark is in the groups that its class is checked with. One that is not hides nothing. */
  constructor(
    private readonly symbols: Symbols,
    private readonly runs: (mark: Mark, dto: Dto) => boolean,
  ) {}

  fieldsOf(dto: Dto): Fields {
    if (this.known.has(dto)) return this.known.get(dto)!;
    const fields = new Map<string, Effective>();
    this.known.set(dto, fields);
    if (dto.base)
      this.fieldsIn(dto.base).forEach((field, name) => fields.set(name, { ...field, ...field.handedOn }));
    for (const own of dto.fields) fields.set(own.name, this.redeclare(fields.get(own.name), own, dto));
    return fields;
  }

  /** Whether a class runs rules again that its parent had hidden by declaring their field anew. */
  revives(dto: Dto): boolean {
    const inherited = dto.base ? [...this.fieldsIn(dto.base).values()] : [];
    return inherited.some(
      ({ name, marks, handedOn }) =>
        handedOn.marks.length > marks.length && !dto.fields.some((own) => own.name === name),
    );
  }

  private fieldsIn(base: Base): Fields {
    if ('dto' in base) return base.dto ? this.fieldsOf(base.dto) : new Map();
    const { mapper, keys, sources, node } = base;
    const skipsNull = this.symbols.membersOf(node.arguments[1])?.get('skipNullProperties');
    const relaxation = this.symbols.valueOf(skipsNull) === false ? 'undefined' : 'nullish';
    const fields = new Map<string, Effective>();
    for (const [name, field] of sources.flatMap((source) => [...this.fieldsIn(source)])) {
      if (keys && keys.includes(name) !== (mapper === 'PickType')) continue;
      const { marks } = field;
      const relaxed = mapper === 'PartialType' && field.relaxed !== 'nullish' ? relaxation : field.relaxed;
      // Whether `PartialType` relaxes a field with no rule depends on its package, and on Swagger's plugin.
      const isUnsure = !keys || (mapper === 'PartialType' && !hasRules(marks));
      const isOpaque = field.isOpaque || isUnsure || fields.has(name);
      // A mapped type copies what holds in its source, so what that hid stays hidden.
      fields.set(name, { ...field, marks, relaxed, isOpaque, handedOn: { marks, relaxed } });
    }
    return fields;
  }

  private redeclare(inherited: Effective | undefined, own: Field, dto: Dto): Effective {
    const { marks = [], relaxed } = inherited ?? {};
    const hiding = own.marks
      .filter((mark) => mark.library === 'validator' && this.runs(mark, dto))
      .map(({ sort }) => sort);
    return {
      ...own,
      marks: [...marks.filter(({ sort }) => !hiding.includes(sort)), ...own.marks],
      relaxed: hiding.includes('condition') ? undefined : relaxed,
      handedOn: { marks: [...marks, ...own.marks], relaxed },
      hasDefault: (ts.isPropertyDeclaration(own.node) && !!own.node.initializer) || !!inherited?.hasDefault,
      isOpaque: own.isOpaque || !!inherited?.isOpaque,
      isRedeclared: !!inherited,
    };
  }
}
