import type { Symbols } from '../project/symbols';
import type { Base, Dto, Field } from './dto';
import type { Mark } from './decorators';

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
}

export type Fields = ReadonlyMap<string, Effective>;

export class Inheritance {
  private readonly known = new Map<Dto, Fields>();

  /** `runs` tells whether a mark is in the groups that are checked. One that is not hides nothing. */
  constructor(
    private readonly symbols: Symbols,
    private readonly runs: (mark: Mark) => boolean,
  ) {}

  fieldsOf(dto: Dto): Fields {
    if (this.known.has(dto)) return this.known.get(dto)!;
    const fields = new Map<string, Effective>();
    this.known.set(dto, fields);
    if (dto.base)
      this.fieldsIn(dto.base).forEach((field, name) => fields.set(name, { ...field, ...field.handedOn }));
    for (const own of dto.fields) fields.set(own.name, this.redeclare(fields.get(own.name), own));
    return fields;
  }

  fieldsIn(base: Base): Fields {
    if ('dto' in base) return this.fieldsOf(base.dto);
    const { mapper, keys, sources, node } = base;
    const skipsNull = this.symbols.membersOf(node.arguments[1])?.get('skipNullProperties');
    const relaxation = this.symbols.valueOf(skipsNull) === false ? 'undefined' : 'nullish';
    const kept = sources
      .flatMap((source) => [...this.fieldsIn(source)])
      .filter(([name]) => keys.includes(name) === (mapper === 'PickType'));
    return new Map(
      kept.map(([name, field]) => {
        const relaxed = mapper === 'PartialType' && field.relaxed !== 'nullish' ? relaxation : field.relaxed;
        // A mapped type copies what holds in its source, so what that hid stays hidden.
        return [name, { ...field, relaxed, handedOn: { marks: field.marks, relaxed } }];
      }),
    );
  }

  private redeclare(inherited: Effective | undefined, own: Field): Effective {
    const { marks = [], relaxed } = inherited ?? {};
    const hiding = own.marks
      .filter((mark) => mark.library === 'validator' && this.runs(mark))
      .map(({ sort }) => sort);
    return {
      ...own,
      marks: [...marks.filter(({ sort }) => !hiding.includes(sort)), ...own.marks],
      relaxed: hiding.includes('condition') ? undefined : relaxed,
      handedOn: { marks: [...marks, ...own.marks], relaxed },
      hasDefault: !!own.node.initializer || !!inherited?.hasDefault,
    };
  }
}
