import { beforeAll, describe, expect, test } from '@jest/globals';
import { validate } from 'class-validator';
import { join } from 'node:path';
import { load } from './support/packages';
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
const LEFT: [name: string, source: string, reason: string][] = [
  ['a decorator with no counterpart', 'class A extends Dto { @ValidatePromise() a!: string }', 'has no counterpart'],
  ['options that are computed', 'class A extends Dto { @IsString(options()) a!: string }', 'only known at run time'],
  ['a value class', 'class A extends Dto { @Type(() => Foreign) a!: Foreign }', 'declare it with a codec'],
  ['a class that is chosen by the input', 'class A extends Dto { @Type((all) => all.object.b ? Dto : A) a!: Dto }', 'at run time'],
  ['a transform that reads other keys', 'class A extends Dto { @Transform(({ obj }) => obj.b) @IsString() a!: string }', 'more than its own value'],
  ['a field that is exposed from a version on', 'class A extends Dto { @Expose({ since: 2 }) a!: string }', '@Expose with since'],
  ['a condition in a group of its own', "class A extends Dto { @IsString() @IsOptional({ groups: ['b'] }) a!: string }", 'other groups'],
  ['a composite with a condition', 'const Maybe = (on: boolean) => applyDecorators(on ? IsOptional() : IsString()); class A extends Dto { @Maybe(true) a!: string }', 'depends on its arguments'],
  ['a bare @Type on a list', 'class A extends Dto { @Type() a!: number[] }', 'name the class, as in'],
  ['a field with a computed name', 'class A extends Dto { @IsString() [options()]!: string }', 'its name is only known at run time'],
  ['another @Type for the rules of a parent', 'class A extends Dto { @Type(() => A) override name!: any }', 'repeat those'],
  ['an exposed method', 'class A extends Dto { @Expose() a() { return 1 } }', 'neither a field nor a getter'],
];

// prettier-ignore
const CONVERTED: [name: string, source: string][] = [
  ['a decorator of an unknown package', 'class A extends Dto { @IsForeign() @IsString() a!: string }'],
  ['a parent from a package', 'class A extends Foreign { @ValidateNested() @Type(() => Dto) a!: Dto }'],
  ['a GraphQL input', 'class A extends Dto { @Field() @IsString() a!: string } class R { find(@Args() dto: A) {} }'],
  ['ParseArrayPipe', 'new ParseArrayPipe({ items: Dto });'],
  ['a mapped type in a variable', 'const Patch = PartialType(Dto);'],
  ['sources that share a field', 'class B { @IsOptional() name?: string } class A extends IntersectionType(Dto, B) {}'],
  ['pipes that disagree', 'class C { a(@Body(new ValidationPipe()) a: Dto) {} b(@Body(new ValidationPipe({ whitelist: true })) b: Dto) {} }'],
  ['a pipe with computed options', 'class C { @UsePipes(new ValidationPipe(options())) a(@Body() a: Dto) {} }'],
  ['a condition that always holds', 'class A extends Dto { @IsString() @IsOptional({ always: true }) a!: string }'],
];

describe('a class', () => {
  const filesOf = (prefix: string, cases: string[][]) =>
    cases.map(([, source], at) => [`${prefix}${at}.ts`, HEAD + source]);
  const app = project(Object.fromEntries([...filesOf('left', LEFT), ...filesOf('done', CONVERTED)]));
  let output: string;
  beforeAll(() => void ({ output } = app.migrate('--write')));

  test.each(LEFT.map((row, at) => [...row, `left${at}.ts`]))(
    'is left by itself, with the line and the reason, for %s',
    (_name, source, reason, file) => {
      expect(output).toMatch(new RegExp(`${file}:8: .*${reason}`));
      expect(app.read(file)).toContain(`class Dto { @Property(String) name!: string; }\n${source}`);
    },
  );

  test.each(CONVERTED.map(([name], at) => [name, `done${at}.ts`]))(
    'is not held back by %s',
    (_name, file) => {
      expect(app.read(file)).not.toMatch(/@IsString|from 'class-validator'.*IsString/);
      expect(output).not.toContain(`${file}:8: `);
    },
  );

  test('is told what will differ where its pipes disagree, or cannot be read', () => {
    expect(output).toMatch(/another value of whitelist.*\n.*done6\.ts:8\n/);
    expect(output).toMatch(/--pipe\.\n.*done7\.ts:8\n/);
  });
});

test("a class is left if Swagger's plugin reads its @Exclude", () => {
  const app = project({
    'nest-cli.json':
      '{ "compilerOptions": { "plugins": [{ "options": { "classTransformerShim": true } }] } }',
    'a.ts': `${HEAD}class A { @Exclude() a!: string }`,
  });
  expect(app.migrate().output).toMatch(/a\.ts:8: .*classTransformerShim[^]*Would convert 1 class/);
});

const BASE =
  "import { IsString } from 'class-validator';\nexport class Base { @IsString() name!: string; }\n";
const CHILD =
  "import { IsInt } from 'class-validator';\nimport { Base } from './base';\nexport class Child extends Base { @IsInt() age!: number; }\n";

test('a subclass outside the paths still has the rules of its converted parent', async () => {
  const app = project({ 'base.ts': BASE, 'child.ts': CHILD });
  expect(command('migrate', '--write', join(app.folder, 'base.ts')).output).toContain('Converted 1 class');
  const { Child } = load(join(app.folder, 'child'));

  expect(app.changed()).toEqual(['base.ts']);
  expect((await validate(new Child())).map(({ property }) => property)).toEqual(['age', 'name']);
});

test('a file that does not parse is reported, and left', () => {
  const app = project({ 'base.ts': BASE, 'child.ts': `${CHILD}const = ;` });
  const { code, output } = app.migrate('--write');
  expect([code, app.changed()]).toEqual([1, ['base.ts']]);
  expect(output).toContain('child.ts:4: the file does not parse');
});
