import { beforeAll, describe, expect, test } from '@jest/globals';
import { join } from 'node:path';
import { command, project } from './support/project';

const HEAD = `import { Body, ParseArrayPipe, UsePipes, ValidationPipe, applyDecorators } from '@nestjs/common';
import { Args, Field } from '@nestjs/graphql';
import { PartialType, IntersectionType } from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsOptional, IsString, ValidateNested, ValidatePromise } from 'class-validator';
import { Foreign, IsForeign } from 'another-package';
class Dto { @IsString() name!: string; }
`;

// prettier-ignore
const CASES: [name: string, source: string, reason: string][] = [
  ['a decorator of an unknown package', 'class A extends Dto { @IsForeign() a!: string }', 'may hold rules'],
  ['a decorator with no counterpart', 'class A extends Dto { @ValidatePromise() a!: string }', 'has no counterpart'],
  ['options that are computed', 'class A extends Dto { @IsString(options()) a!: string }', 'only known at run time'],
  ['a parent from a package', 'class A extends Foreign { @ValidateNested() @Type(() => Dto) a!: Dto }', 'whose fields are not known'],
  ['a value class', 'class A extends Dto { @Type(() => Foreign) a!: Foreign }', 'declare it with a codec'],
  ['a transform that reads other keys', 'class A extends Dto { @Transform(({ obj }) => obj.b) @IsString() a!: string }', 'more than its own value'],
  ['a field that is exposed to a group', "class A extends Dto { @Expose({ groups: ['admin'] }) a!: string }", '@Expose with groups'],
  ['an excluded class', '@Exclude() class A extends Dto {}', 'on a whole class'],
  ['a GraphQL input', 'class A extends Dto { @Field() a!: string }', 'GraphQL'],
  ["a resolver's argument", 'class R { find(@Args() dto: Dto) {} }', 'HTTP routes'],
  ['ParseArrayPipe', 'new ParseArrayPipe({ items: Dto });', 'does not work on a model'],
  ['a mapped type in a variable', 'const Patch = PartialType(Dto);', 'does not work on a model'],
  ['sources that share a field', 'class B { @IsOptional() name?: string } class A extends IntersectionType(Dto, B) {}', 'omit it from one'],
  ['a composite with a condition', 'const Maybe = (on: boolean) => applyDecorators(on ? IsOptional() : IsString()); class A extends Dto { @Maybe(true) a!: string }', 'depends on its arguments'],
  ['pipes that disagree', 'class C { a(@Body(new ValidationPipe()) a: Dto) {} b(@Body(new ValidationPipe({ whitelist: true })) b: Dto) {} }', 'another value of whitelist'],
  ['a pipe with computed options', 'class C { @UsePipes(new ValidationPipe(options())) a(@Body() a: Dto) {} }', '--pipe'],
  ['a custom parameter that is checked', 'const Own = make(); class C { a(@Own(new ValidationPipe({ validateCustomDecorators: true })) a: Dto) {} }', 'validateCustomDecorators'],
  ['a getter with a rule', 'class A extends Dto { @IsString() get a() { return 1 } }', 'no plain field'],
];

describe('a family is left whole, with the line and the reason', () => {
  const files = Object.fromEntries(CASES.map(([, source], index) => [`case${index}.ts`, HEAD + source]));
  const app = project({ ...files, 'fine.ts': HEAD });
  let output: string;
  beforeAll(() => void ({ output } = app.migrate('--write')));

  test.each(CASES.map(([name, , reason], index) => [name, `case${index}.ts`, reason]))(
    'for %s',
    (_name, file, reason) => {
      expect(output).toMatch(new RegExp(`${file}:8: .*${reason}`));
      expect(app.changed()).not.toContain(file);
    },
  );

  test('while the others are converted', () => {
    expect(app.changed()).toEqual(['fine.ts']);
  });
});

const BASE =
  "import { IsString } from 'class-validator';\nexport class Base { @IsString() name!: string; }\n";
const CHILD = "import { Base } from './base';\nexport class Child extends Base {}\n";

test('a relative outside the paths holds a class back', () => {
  const app = project({ 'base.ts': BASE, 'child.ts': CHILD });
  expect(command('migrate', '--write', join(app.folder, 'base.ts')).output).toMatch(
    /child.ts:2: its file is not among the paths/,
  );
  expect(app.changed()).toEqual([]);
});

test('a file that does not parse is reported, and left with the classes that it uses', () => {
  const app = project({ 'base.ts': BASE, 'child.ts': `${CHILD}const = ;`, 'other.ts': BASE });
  const { code, output } = app.migrate('--write');
  expect([code, app.changed()]).toEqual([1, ['other.ts']]);
  expect(output).toContain('child.ts:3: the file does not parse');
});
