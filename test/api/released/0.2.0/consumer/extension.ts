// An extension's own option, added to the bundled declarations by module augmentation.
import { expectTypeOf } from 'expect-type';
import { EnTT, Entity, Property, defineModel, schemaOf, type Extension } from 'entt-models';

declare module 'entt-models' {
  interface PropertyOptions {
    decimals?: number;
  }
}

export const rounding: Extension = {
  field: ({ decimals }) =>
    decimals === undefined ? undefined : { set: (value: number) => Number(value.toFixed(decimals)) },
};

@Entity({ extensions: [rounding] })
export class Reading extends EnTT {
  @Property(Number, { decimals: 2 }) value!: number;
  // @ts-expect-error: the option has a type
  @Property(Number, { decimals: 'two' }) other!: number;
}

export const Sample = defineModel('Sample', { value: { type: Number, decimals: 2 } });

expectTypeOf(schemaOf(Reading).fields[0]!.options.decimals).toEqualTypeOf<number | undefined>();
