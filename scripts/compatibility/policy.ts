/** Types whose members are for the library and its adapters. Only the names must stay. */
export const OPAQUE = ['Type', 'Rule'];

/** Types that a program writes and the library reads. They may accept more. Any other type must promise no less. */
export const INPUT =
  /Options$|Spec$|^(Configuration|Extension|Handler|JsonDefinition|Messages|Props|Values|Vocabulary|FieldPath)$/;

/** Types that go both ways, so they can gain only optional members. */
export const TWO_WAY = ['Issue', 'JsonSchema'];

/** The argument of generic types, since the compiler cannot compare conditional types in the abstract. */
export const SAMPLE = `declare class Sample {
  readonly id: bigint;
  name: string;
  note?: string | null;
  at: Date;
  tags: Set<string>;
  parts: { size: number }[];
  byName: Map<string, { size: number }>;
  get total(): number;
  describe(): string;
}`;

/** What stands for a type parameter, by its bound. Any other bound stands for itself. */
export const SAMPLE_BY_BOUND: Readonly<Record<string, string>> = {
  unknown: 'Sample',
  object: 'Sample',
  Class: 'typeof Sample',
  TypeSpec: 'typeof Sample',
  string: "'name'",
  'readonly [Class, Class, ...Class[]]': '[typeof Sample, new () => { other: string }]',
};

/** Findings that are accepted, by release and then by the place that the check names, each with its reason. */
export const ACCEPTED: Readonly<Record<string, Readonly<Record<string, string>>>> = {};
