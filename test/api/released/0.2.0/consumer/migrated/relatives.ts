import { Conditions, Conversions, Scalars, Signup } from './basics';
import { IsFree, Short } from './constraints';
import { Validate } from 'class-validator';
import { Entity, Integer, Property, type TypeSpec, Unknown, Validate as ModelValidate, enumOf, lowerCase, maxLength, min, minLength, normalized, trim } from 'entt-models';
import { Transformed, constraint, discriminated, ifGiven, intersectionOf, nullish, omitOf, partialOf, pickOf, unchecked, validNested, validateIf } from 'entt-models/class-validator';

@Entity({ unknownKeys: 'keep' })
export class Line {
  @Property(String) sku!: string;
  @Property(Integer) @ModelValidate(min(1)) quantity = 1;
}

@Entity({ unknownKeys: 'keep' })
export class Payment {
  @Property(enumOf(['card', 'cash'])) kind!: string;
}

export class Card extends Payment {
  @Property(enumOf(['card']), { inherit: false }) override kind = 'card';
  @Property(String) last4!: string;
}

@Entity({ unknownKeys: 'keep' })
export class Order {
  @Property([() => Line]) lines!: Line[];
  @Property(() => Line) first!: Line;
  @Property(() => Line, { optional: true }) gift?: Line;
  @Property(Boolean, nullish) isSplit?: boolean;
  @Property(unchecked(() => Line), { optional: true }) @ModelValidate(validateIf((order) => order.isSplit, validNested())) rest?: Line;

  @Property((() => discriminated(Payment, { property: 'kind', subTypes: [{ name: 'card', value: Card }] })) as TypeSpec, nullish)
  payment?: Payment;
}

@Entity({ unknownKeys: 'keep' })
export class Draft {
  @Property(String, nullish) @ModelValidate(maxLength(3)) title?: string;
}

// Its rule hides those of its parent, but not the condition.
export class Article extends Draft {
  @Property(String, { ...nullish, inherit: false }) @ModelValidate(minLength(2)) override title?: string = undefined;
}

// Here the rules of both hold again.
export class Feature extends Article {
  @Property(String, { ...nullish, inherit: false })
  @ModelValidate(maxLength(3), minLength(2))
  declare title?: string;
}

export class StricterSignup extends Signup {
  @Property(Unknown, { optional: true, inherit: false }) @ModelValidate(ifGiven(constraint(Validate(IsFree, ['a', 'abc']))), ifGiven(constraint(Short(12)))) override name = 'ab';
}

export class ScalarsPatch extends partialOf(Scalars) {}
export class SignupPatch extends partialOf(Signup, { skipNullProperties: false }) {}
@Entity({ unknownKeys: 'keep' })
export class Group {
  @Property(String, { jsonSchema: { type: 'string' } }) @Transformed(({ value }) => value?.trim()) name!: string;
}
export class GroupPatch extends partialOf(Group) {}
export class Login extends pickOf(Signup, ['handle', 'password'] as const) {}

@Entity()
export class Search extends intersectionOf(partialOf(omitOf(Conversions, ['tags'])), Conditions) {
  @Property(normalized(String, trim, lowerCase), { ...nullish, inherit: false }) override email?: string = undefined;
}
