// A named import of `is` would keep this file from loading with a release that lacks it.
import * as entt from 'entt-models';
import './common.ts';

const { EnTT, Property } = entt;

class Nested extends EnTT {
  @Property(String) foo!: string;
  @Property(Number) num!: number;
  @Property(Boolean) bool!: boolean;
}

class Small extends EnTT {
  @Property(Number) number!: number;
  @Property(Number) negNumber!: number;
  @Property(Number) maxNumber!: number;
  @Property(String) string!: string;
  @Property(String) longString!: string;
  @Property(Boolean) boolean!: boolean;
  @Property(Nested) deeplyNested!: Nested;
}

export const parse = (input: unknown): Small => Small.parse(input);
export const is = (input: unknown): boolean => entt.is(Small, input);
export const stringify = (small: Small): string => entt.stringify(small);
