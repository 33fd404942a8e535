// Each of these compiles without the strict checks. The consumer tests hold that, and hold each
// compiler's message to the words after each directive.
import {
  EnTT,
  Entity,
  Integer,
  Property,
  Validate,
  after,
  create,
  defineModel,
  each,
  email,
  enumOf,
  ip,
  mapOf,
  min,
  minLength,
  multipleOf,
  recordOf,
  rule,
  serialize,
  setOf,
  stringify,
  tupleOf,
  unionOf,
  unique,
  watch,
  when,
  type TypeSpec,
} from 'entt-models';
import { Customer, Line, Order, Point, order } from '../models';

enum Size {
  Small = 's',
  Large = 'l',
}
class Gift extends Line {
  @Property(String) message!: string;
}

export class TooWide extends EnTT {
  // @ts-expect-error: status: the decorator accepts values that the type of the field rules out. List the right ones with enumOf
  @Property(String) status!: 'open' | 'closed';
  // @ts-expect-error: size: the decorator accepts values
  @Property(String) size!: Size;
  // @ts-expect-error: stars: the decorator accepts values
  @Property(Integer) stars!: 1 | 2 | 3;
  // @ts-expect-error: agreed: the decorator accepts values
  @Property(Boolean) agreed!: true;
  // @ts-expect-error: grade: the decorator accepts values
  @Property(enumOf(['a', 'b', 'c'])) grade!: 'a' | 'b';
  // @ts-expect-error: id: the decorator accepts values
  @Property(unionOf(String, Number)) id!: string;
  // @ts-expect-error: axes: the decorator accepts values
  @Property([String]) axes!: readonly ('x' | 'y')[];
  // @ts-expect-error: roles: the decorator accepts values
  @Property(setOf(String)) roles!: Set<'admin'>;
  // @ts-expect-error: states: the decorator accepts values
  @Property(mapOf([String])) states!: Map<string, 'on'[]>;
  // @ts-expect-error: flags: the decorator accepts values
  @Property(recordOf(String)) flags!: Record<string, 'on' | 'off'>;
  // @ts-expect-error: pair: the decorator accepts values
  @Property([Number]) pair!: [number, number];
  // @ts-expect-error: tagged: the decorator accepts values
  @Property(tupleOf(String, String)) tagged!: ['a', string];
  // @ts-expect-error: gift: the decorator accepts values
  @Property(Line) gift!: Gift;
}

export class Presence extends EnTT {
  // @ts-expect-error: name: its type allows undefined, but input without it is refused. Add optional: true
  @Property(String) name?: string;
  // @ts-expect-error: title: its type allows undefined
  @Property({ type: String, optional: false }) title: string | undefined;
  // @ts-expect-error: reflected: its type allows undefined
  @Property() reflected?: string;
  // @ts-expect-error: city: it has optional: true, but its type has no undefined
  @Property(String, { optional: true }) city!: string;
  // @ts-expect-error: street: it has optional: true
  @Property({ optional: true }) street!: string;
  // @ts-expect-error: note: its type allows null, but input with null is refused. Add nullable: true
  @Property(String) note!: string | null;
  // @ts-expect-error: remark: its type allows null
  @Property(String, { optional: true }) remark?: string | null;
  // @ts-expect-error: zip: it is declared nullable, but its type has no null
  @Property({ nullable: true }) zip!: string;
}

export class Rules extends EnTT {
  // @ts-expect-error: name: a rule for numbers cannot judge text
  @Property(String) @Validate(min(1)) name!: string;
  // @ts-expect-error: second: a rule for numbers cannot judge text
  @Property(String, { optional: true }) @Validate(minLength(1), min(1)) second?: string;
  // @ts-expect-error: age: a rule for text and collections cannot judge a number
  @Property(Number) @Validate(minLength(1)) age!: number;
  // @ts-expect-error: at: a rule for numbers cannot judge a Date
  @Property(Date) @Validate(min(0)) at!: Date;
  // @ts-expect-error: day: a rule for a Date cannot judge text
  @Property(String) @Validate(after(new Date())) day!: string;
  // @ts-expect-error: emails: a rule for text cannot judge a list, each item text
  @Property([String]) @Validate(email()) emails!: string[];
  // @ts-expect-error: tags: a rule for numbers cannot judge text
  @Property([String]) @Validate(each(min(1))) tags!: string[];
  // @ts-expect-error: code: a rule for numbers cannot judge text
  @Property(String) @Validate(when(() => true, min(1))) code!: string;
  // @ts-expect-error: step: a rule for numbers cannot judge text
  @Property(String) @Validate(multipleOf(5)) step!: string;
  // @ts-expect-error: host: a rule for text cannot judge a number
  @Property(Number) @Validate(ip()) host!: number;
  // @ts-expect-error: word: a rule for lists and Sets cannot judge text
  @Property(String) @Validate(unique()) word!: string;
  // @ts-expect-error: own: a rule for a number cannot judge text
  @Property(String) @Validate(rule('even', (value: number) => value % 2 === 0)) own!: string;
  // @ts-expect-error: inline: a rule for text cannot judge a number
  @Property(Number) @Validate((value: string) => value !== '') inline!: number;
}

export class Defaults extends EnTT {
  // @ts-expect-error: name: the default (a number) is not a value of the field (text)
  @Property(String, { default: 5 }) name!: string;
  // @ts-expect-error: at: the default (a number) is not a value of the field (a Date)
  @Property(Date, { default: () => Date.now() }) at!: Date;
  // @ts-expect-error: status: the default (text) is not a value of the field
  @Property(enumOf(['open', 'paid']), { default: 'opne' }) status!: 'open' | 'paid';
  // @ts-expect-error: note: the default (null) is not a value of the field (text)
  @Property(String, { default: null }) note!: string;
  // @ts-expect-error: tags: the default (a list, each item a number) is not a value
  @Property([String], { default: [1] }) tags!: string[];
}

// @ts-expect-error: name: the default (a number) is not a value of the field (text)
defineModel('Bad', { name: { type: String, default: 5 } });
// @ts-expect-error: name: a rule for numbers cannot judge text
defineModel('Bad', { name: { type: String, rules: [minLength(1), min(1)] } });
export const holderOf = <const Item extends TypeSpec>(item: Item) =>
  // @ts-expect-error: size: the default (text) is not a value of the field (a number)
  defineModel('Bad', { item, size: { type: Integer, default: 'large' } });

class Account extends EnTT {
  declare readonly '~hints'?: { fields: { balance: { computed: true } } };
  @Property([Customer]) owners!: Customer[];
  @Property(Number) get balance(): number {
    return 0;
  }

  listen(): void {
    // @ts-expect-error: there is no field 'owner' on this path
    this.watch('owner', () => {});
  }
}
const Product = defineModel('Product', { name: String, stock: { type: Integer, default: 0 } });

// @ts-expect-error: 'name' is missing
Customer.create({});
// @ts-expect-error: Expected 1-2 arguments
Customer.create();
// @ts-expect-error: 'y' is missing
create(Point, { x: 1 });
// @ts-expect-error: 'name' is missing
Account.create({ owners: [{}] });
// @ts-expect-error: 'balance' does not exist
Account.create({ owners: [], balance: 4 });
// @ts-expect-error: 'name' is missing
Product.create({ stock: 1 });
// @ts-expect-error: 'name' is missing
new Product({});

// @ts-expect-error: there is no field 'staus' on this path
order.watch('staus', () => {});
// @ts-expect-error: there is no field 'nmae' on this path
order.watch('customer.nmae', () => {});
// @ts-expect-error: there is no field 'cost' on this path
watch(order, ['lines', 0, 'cost'], () => {});
// @ts-expect-error: there is no field 'price' on this path
watch(order, 'lines.price', () => {});
// @ts-expect-error: there is no field 'pay' on this path
watch(order, 'pay', () => {});

// @ts-expect-error: there is no field 'noet'
order.serialize({ exclude: ['id', 'noet'] });
// @ts-expect-error: there is no field 'noet'
order.serialize('json', { exclude: ['noet'] });
// @ts-expect-error: there is no field 'noet'
serialize([order], { exclude: ['noet'] });
// @ts-expect-error: there is no field 'noet'
stringify(order, { exclude: ['noet'] });
// @ts-expect-error: 'creatdAt' does not exist
export const written = order.serialize().creatdAt;

// @ts-expect-error: context 'summary': there is no field 'noet'
@Entity({ contexts: { summary: { exclude: ['noet'] } } })
export class Summarised extends Order {}
// @ts-expect-error: context 'draft': there is no field 'lnies'
@Entity({ contexts: { draft: { include: ['id'], nested: { lnies: false } } } })
export class Drafted extends Order {}
