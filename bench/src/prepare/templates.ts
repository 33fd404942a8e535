import type { FieldKind, ModelSpec } from '../data/model-specs.ts';

/** How one library spells a generated model. */
interface Template {
  imports: string;
  /** Statements that declare the model and a function `read`, from wire data to an object. */
  model: (spec: ModelSpec) => string;
}

type Spelling = Record<FieldKind, string>;

const types: Spelling = {
  text: 'string',
  count: 'number',
  amount: 'number',
  flag: 'boolean',
  time: 'Date',
  tags: 'string[]',
};

/** Generated files lie in dist/generated. */
const common = (library: string): string => `'../../src/libraries/${library}/common.ts'`;

const entries = ({ fields }: ModelSpec, spelling: Spelling): string =>
  fields.map(({ name, kind }) => `${name}: ${spelling[kind]}`).join(', ');

const members = ({ fields }: ModelSpec, decorators?: Spelling): string =>
  fields.map(({ name, kind }) => `${decorators?.[kind] ?? ''} ${name}!: ${types[kind]};`).join('\n');

export const templates: Record<string, Template> = {
  entt: {
    imports: `import { EnTT, Integer, Property, Validate, min, minLength } from 'entt-models'; import ${common('entt')};`,
    model: (spec) => `class ${spec.name} extends EnTT { ${members(spec, {
      text: '@Property(String) @Validate(minLength(1))',
      count: '@Property(Integer) @Validate(min(0))',
      amount: '@Property(Number)',
      flag: '@Property(Boolean)',
      time: '@Property(Date)',
      tags: '@Property([String])',
    })} }
      const read = (input: unknown) => ${spec.name}.parse(input);`,
  },
  hand: {
    imports: `import * as h from ${common('hand')};`,
    model: ({ fields }) => {
      const calls: Spelling = {
        text: 'h.filledText($)',
        count: 'h.atLeast(h.integer($), 0)',
        amount: 'h.number($)',
        flag: 'h.boolean($)',
        time: 'h.date($)',
        tags: 'h.list($, h.text)',
      };
      const body = fields.map(({ name, kind }) => `${name}: ${calls[kind].replace('$', `wire.${name}`)}`);
      return `const read = (input: unknown) => { const wire = h.object(input); return { ${body.join(', ')} }; };`;
    },
  },
  zod: {
    imports: `import * as z from 'zod'; import { date, parser } from ${common('zod')};`,
    model: (spec) =>
      `const read = parser(z.object({ ${entries(spec, {
        text: 'z.string().min(1)',
        count: 'z.int().min(0)',
        amount: 'z.number()',
        flag: 'z.boolean()',
        time: 'date',
        tags: 'z.array(z.string())',
      })} }));`,
  },
  sury: {
    imports: `import * as S from 'sury'; import { date, filledText } from ${common('sury')};`,
    model: (spec) =>
      `const read = S.parseOrThrow(S.schema({ ${entries(spec, {
        text: 'filledText',
        count: 'S.integer.with(S.gte, 0)',
        amount: 'S.number',
        flag: 'S.boolean',
        time: 'date',
        tags: 'S.array(S.string)',
      })} }));`,
  },
  arktype: {
    imports: `import { date, parser, type } from ${common('arktype')};`,
    model: (spec) =>
      `const read = parser(type({ ${entries(spec, {
        text: "'string > 0'",
        count: "'number.integer >= 0'",
        amount: "'number'",
        flag: "'boolean'",
        time: 'date',
        tags: "'string[]'",
      })} }));`,
  },
  valibot: {
    imports: `import * as v from 'valibot'; import { date, parser } from ${common('valibot')};`,
    model: (spec) =>
      `const read = parser(v.object({ ${entries(spec, {
        text: 'v.pipe(v.string(), v.minLength(1))',
        count: 'v.pipe(v.number(), v.integer(), v.minValue(0))',
        amount: 'v.number()',
        flag: 'v.boolean()',
        time: 'date',
        tags: 'v.array(v.string())',
      })} }));`,
  },
  ajv: {
    imports: `import * as a from ${common('ajv')};`,
    model: (spec) =>
      `const read = a.parser(a.object({ ${entries(spec, {
        text: 'a.filledText',
        count: '{ ...a.integer, minimum: 0 }',
        amount: 'a.number',
        flag: 'a.boolean',
        time: 'a.date',
        tags: 'a.list(a.text)',
      })} }));`,
  },
  typia: {
    imports: `import typia, { type tags } from 'typia'; import type { DateText, FilledText, Integer } from ${common('typia')};`,
    model: (spec) =>
      `const read = typia.misc.createAssertClone<{ ${entries(spec, {
        ...types,
        text: 'FilledText',
        count: 'Integer & tags.Minimum<0>',
        time: 'DateText',
      })} }>();`,
  },
  'class-validator': {
    imports: `import { Min, MinLength } from 'class-validator'; import * as c from ${common('class-validator')};`,
    model: (spec) => `class ${spec.name} { ${members(spec, {
      // MinLength refuses anything but text, so it needs no IsString beside it.
      text: '@c.Field() @MinLength(1)',
      count: '@c.Integer() @Min(0)',
      amount: '@c.Amount()',
      flag: '@c.Flag()',
      time: '@c.Time()',
      tags: '@c.TextList()',
    })} }
      const read = c.parser(${spec.name});`,
  },
  mobx: {
    imports: `import { makeAutoObservable } from 'mobx';`,
    model: (spec) => `class ${spec.name} { ${members(spec)} }
      const read = (input: object) => makeAutoObservable(Object.assign(new ${spec.name}(), input));`,
  },
  vue: {
    imports: `import { reactive } from 'vue';`,
    model: (spec) => `class ${spec.name} { ${members(spec)} }
      const read = (input: object) => reactive(Object.assign(new ${spec.name}(), input));`,
  },
};
