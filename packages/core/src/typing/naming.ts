export type NamingName = 'snake_case' | 'kebab-case' | 'PascalCase';

type Letters<Text> = Text extends `${infer First}${infer Rest}` ? First | Letters<Rest> : never;
type Small = Letters<'abcdefghijklmnopqrstuvwxyz'>;
type Capital = Uppercase<Small>;
type Digit = Letters<'0123456789'>;

// prettier-ignore
type EndsWord<Letter, Rest> =
  Letter extends Small | Digit ? (Rest extends `${Capital}${string}` ? true : false)
  : Letter extends Capital ? (Rest extends `${Capital}${infer After}` ? (After extends `${Small}${string}` ? true : false) : false)
  : false;

type Separated<
  Name,
  Separator extends string,
  Done extends string = '',
> = Name extends `${infer Letter}${infer Rest}`
  ? Separated<Rest, Separator, `${Done}${Letter}${EndsWord<Letter, Rest> extends true ? Separator : ''}`>
  : Lowercase<Done>;

/** What `wireName` gives. */
// prettier-ignore
export type WireName<Name extends string, Naming> =
  Naming extends 'snake_case' ? Separated<Name, '_'>
  : Naming extends 'kebab-case' ? Separated<Name, '-'>
  : Naming extends 'PascalCase' ? Capitalize<Name>
  : Name;
