import { describe, expect, test } from '@jest/globals';
import type { ValidationPipeOptions } from '@nestjs/common';
import { schemaOf } from 'entt-models';
import { join } from 'node:path';
import { ARITIES, OVERLOADED } from '../src/analyse/catalogue';
import { Differential, REFUSED, type Disagreement } from './support/differential';
import { generatedClasses } from './support/generated';
import { load, nestedOf } from './support/packages';
import { fixture, project } from './support/project';

/** Converts files under a global pipe with these options, and compares each class that they export. */
async function compare(files: Record<string, string>, options: ValidationPipeOptions, context?: string) {
  const main = `import { ValidationPipe } from '@nestjs/common';
    export const setUp = (app: any) => app.useGlobalPipes(new ValidationPipe(${JSON.stringify(options)}));`;
  const [before, after] = [project(files), project({ 'main.ts': main, ...files })];
  const { output } = after.migrate('--write');
  expect(output).toMatch(/and left 0\./);
  const differential = new Differential(options, nestedOf, context);
  const found: (Disagreement & { name: string })[] = [];
  for (const file of ['basics.ts', 'relatives.ts'].filter((name) => name in files)) {
    const [old, converted] = [before, after].map(({ folder }) => load(join(folder, file)));
    for (const name of Object.keys(old).filter((name) => typeof old[name] === 'function'))
      found.push(
        ...(
          await differential.compare(old[name], converted[name], {
            keys: schemaOf(converted[name]).fields.map((field) => field.name),
          })
        ).map((each) => ({ name, ...each })),
      );
  }
  return { found, output, counts: differential.counts };
}

/** The differences that the fixture shows: where, how the report words each, and for which values. */
const KNOWN: [file: string, field: string, text: string, applies: (value: any) => boolean][] = [
  ['relatives.ts', 'gift', 'A list in the place of an object', Array.isArray],
  [
    'relatives.ts',
    'rest',
    'Unknown keys inside this field',
    (value) => /stray|secret|"a":/.test(JSON.stringify(value)),
  ],
  ['relatives.ts', 'lines', 'A null in a list', (value) => value?.[0] === null],

  ...['names', 'sizes', 'things', 'ids', 'tags'].map((field): (typeof KNOWN)[number] => [
    'basics.ts',
    field,
    'An object in the place of this list',
    (value) => value?.constructor?.name === 'Object',
  ]),
];

const PIPES: [string, ValidationPipeOptions][] = [
  ['no options', {}],
  ['whitelist', { whitelist: true }],
  ['forbidNonWhitelisted', { whitelist: true, forbidNonWhitelisted: true }],
  ['skipMissingProperties', { whitelist: true, skipMissingProperties: true }],
  ['implicit conversion', { whitelist: true, transformOptions: { enableImplicitConversion: true } }],
];

describe('the verdicts and values of a conversion', () => {
  test.each(PIPES)('are those of the original with %s, but for what is listed', async (_name, options) => {
    const { found, output, counts } = await compare(fixture('shop'), options);
    const isListed = ({ key, input, asked }: Disagreement) =>
      KNOWN.some(([file, field, text, applies]) => {
        if (asked !== 'model' || key !== field || !applies(input[key])) return false;
        const source = fixture('shop')[file];
        const line =
          source.split('\n').findIndex((each) => new RegExp(`(^|\\)) +${field}[?!]:`).test(each)) + 1;
        const places = `${output.split(text)[1]?.split(/\n {2,7}\w/)[0]}\n`;
        // A difference is listed at the field's first decorator, or at the one that causes it.
        return [0, 1, 2, 3, 4].some((above) => places.includes(`${file}:${line - above}\n`));
      });

    const isRevived = ({ name, asked }: (typeof found)[number]) => name === 'Feature' && asked === 'model';
    expect(output).toMatch(/ran the old ones as well\.\n.*relatives\.ts:61\n/);
    expect(found.filter((each) => !isListed(each) && !isRevived(each)).slice(0, 3)).toEqual([]);
    expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(1000);
  });

  test("are those of the original for each of class-validator's decorators", async () => {
    // prettier-ignore
    const args: Record<string, string> = {
      Equals: '7', NotEquals: '7', IsIn: '[1, 7]', IsNotIn: "['a']", IsEnum: "{ A: 'a' }", IsDivisibleBy: '7', Min: '1', Max: '1', MinDate: 'new Date(0)',
      MaxDate: 'new Date(0)', Contains: "'b'", NotContains: "'b'", MinLength: '2', MaxLength: '2', ArrayContains: "['a']", ArrayNotContains: "['a']",
      ArrayMinSize: '2', ArrayMaxSize: '2', IsInstance: 'Array', IsHash: "'crc32'", IsIP: '4', IsIdentityCard: "'any'", IsPassportNumber: "'US'",
      IsPostalCode: "'any'", Length: '2', IsByteLength: '2, 3', Matches: "'^a', 'i'", IsUrl: '{ require_tld: false }', IsUUID: "'4'",
      ValidateIf: '() => true', ValidateBy: "{ name: 'seven', validator: { validate: (value) => value === 7 } }",
    };
    const names = [...ARITIES.keys(), ...OVERLOADED.source.match(/\w+/g)!].filter(
      (name) => name !== 'Validate',
    );
    const classes = names.map(
      (name) => `export class ${name} { @check.${name}(${args[name] ?? ''}) value: any; }`,
    );
    const { found, counts } = await compare(
      { 'basics.ts': `import * as check from 'class-validator';\n${classes.join('\n')}` },
      { whitelist: true },
    );

    expect(found.slice(0, 3)).toEqual([]);
    expect(counts.accepted).toBeGreaterThan(1000);
  });

  test('follow the groups of each route, and what @Expose lets in', async () => {
    const basics = `import { OmitType } from '@nestjs/swagger';
      import { Expose, Type } from 'class-transformer';
      import { IsDefined, IsInt, IsString, MinLength, ValidateNested } from 'class-validator';
      const groups = ['all'];
      export class Address { @Expose() @IsDefined({ groups: ['public'] }) @IsString({ groups }) city?: string; }
      export class Form {
        @Expose() @IsString({ groups }) @MinLength(2, { groups: ['public'] }) name?: string;
        @Expose() @IsInt() neverChecked?: number;
        @Expose() @ValidateNested({ groups }) @IsDefined({ groups }) @Type(() => Address) address?: Address;
        @Expose() @Type(() => Address) unchecked?: Address;
        hidden?: string;
      }
      export class Short extends OmitType(Form, ['address']) {}`;
    const options = { skipMissingProperties: true, transformOptions: { excludeExtraneousValues: true } };
    const routes = `import { Body, ValidationPipe } from '@nestjs/common';
      import { Form, Short } from './basics';
      const options = ${JSON.stringify(options)};
      export class Routes {
        one(@Body(new ValidationPipe({ ...options, groups: ['all'] })) form: Form) {}
        other(@Body(new ValidationPipe({ ...options, groups: ['all', 'public'] })) form: Form) {}
        third(@Body(new ValidationPipe({ ...options, groups: ['all'] })) short: Short) {}
        fourth(@Body(new ValidationPipe({ ...options, groups: ['all', 'public'] })) short: Short) {}
      }`;
    const files = { 'basics.ts': basics, 'main.ts': routes };
    for (const context of [undefined, 'public']) {
      const { found, counts } = await compare(
        files,
        { ...options, groups: ['all', context ?? 'all'] },
        context,
      );
      expect(
        found.filter(({ input, after }) => !(Array.isArray(input.address) && after === REFUSED)),
      ).toEqual([]);
      expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(50);
    }
  });
});

describe('generated classes', () => {
  const [seed, count] = [Number(process.env.FUZZ_SEED ?? 1), Number(process.env.FUZZ_CASES ?? 12)];

  test.each(PIPES.map(([name, options], at) => [name, options, at] as const))(
    'give a pipe with %s the same answers, and as models differ only where that is listed',
    async (_name, options, at) => {
      const source = generatedClasses(seed * 10 + at, count);
      const { found, output, counts } = await compare({ 'basics.ts': source }, options);
      const lines = source.split('\n');
      const later = output.split('Rename Bridged')[1];
      const isListed = ({ name, key, asked }: Disagreement & { name: string }) => {
        const start = lines.findIndex((line) =>
          line.startsWith(`export class ${name.replace('Child', 'Parent')} `),
        );
        // Where the sample itself differs, so does each input that was made from it.
        const isSingle =
          /^[ab]$/.test(key) && !found.some((each) => each.name === name && each.key === 'sample');
        // The field of the twin, those of the parent, and that of the child.
        const own = [-1, 1, 2, 5].filter(
          (offset) => !isSingle || lines[start + offset].includes(` ${key}: `),
        );
        return asked === 'model' && own.some((offset) => later.includes(`basics.ts:${start + offset + 1}\n`));
      };
      const unlisted = found.filter((each) => !isListed(each));
      expect(unlisted.slice(0, 3)).toEqual([]);
      expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(100);
    },
  );
});
