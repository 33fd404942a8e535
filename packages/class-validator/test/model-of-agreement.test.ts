import { expect, test } from '@jest/globals';
import { HttpException, ValidationPipe } from '@nestjs/common';
import { getMetadataStorage } from 'class-validator';
import { DefinitionError, parseAsync, ValidationError } from 'entt-models';
import { modelOf } from 'entt-models/bridge';
import fc from 'fast-check';
import { build, classSpecs, type Built, type ClassSpec } from './support/generated-classes';
import { dice, inputFor, pipeOptions } from './support/generated-inputs';

// FUZZ_CASES=200000 tries that many inputs. FUZZ_SEED=7 tries other ones.

const CASES = Number(process.env.FUZZ_CASES ?? 2400);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const INPUTS_PER_CLASS = 6;

/** Without the functions that count their calls or write to an object, and without odd lists. */
function steady(specs: ClassSpec[]): ClassSpec[] {
  return specs.map((spec) => ({
    ...spec,
    fields: spec.fields.map((field) => ({
      ...field,
      own: /stateful|mending|adding|removing/.test(field.own?.[0] ?? '') ? undefined : field.own,
      condition: field.condition?.[0] === 'everyOther' ? undefined : field.condition,
      // With no decorator and no initial value, nothing shows that a class has the property.
      member:
        field.member === 'gaps' || ((field.isBare || field.nested?.times === 0) && !field.member)
          ? 'declared'
          : field.member,
      holder: field.holder === 'ownList' ? 'list' : field.holder,
      transforms: field.transforms?.filter(([name]) => !/^(toGaps|writes|deletes)/.test(name)),
    })),
  }));
}

/** The classes and the defined values in something, whatever the order of its keys. */
function picture(value: any): unknown {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date || Buffer.isBuffer(value)) return JSON.stringify(value);
  const kind = Object.getPrototypeOf(value)?.constructor.name ?? 'Object';
  if (Symbol.iterator in value)
    return [kind, ...[...value].filter((item) => item !== undefined).map(picture)];
  // A model keeps such a key aside, and class-transformer drops it.
  const keys = Object.keys(value).filter((key) => value[key] !== undefined && !(key in Object.prototype));
  return [kind, ...keys.sort().map((key) => [key, picture(value[key])])];
}

/** A model reads a field by one name, and a getter by none. A pipe lets the order of the keys decide, or throws. */
function hasIdleKey({ fields }: Built, input: any): boolean {
  if (typeof input !== 'object' || input === null) return false;
  if (Array.isArray(input)) return input.some((item) => hasIdleKey({ fields } as Built, item));
  return fields.some(({ spec: { name, expose, member }, inner }) => {
    const keys = [name, expose?.name].filter((key) => key && key in input);
    const isRenamed = expose?.name && expose.name !== name;
    const isOutputName = expose?.toPlainOnly && !expose.toClassOnly;
    if (isRenamed && (isOutputName ? expose.name : name) in input) return true;
    if (
      isRenamed &&
      keys.includes(expose.name) &&
      fields.some(({ spec }) => spec.name === name && spec.expose && spec.expose.name !== expose.name)
    )
      return true;
    if (member === 'getter' && (keys.length || expose)) return true;
    return keys.some((key) => inner.some((held) => hasIdleKey(held, input[key])));
  });
}

const asJson = (value: unknown): unknown =>
  JSON.parse(
    JSON.stringify(value ?? null, (key, each) =>
      /^(__proto__|constructor|prototype)$/.test(key) ? undefined : each,
    ),
  );

const cases = fc.record({
  specs: classSpecs.map(steady),
  options: pipeOptions,
  inputs: fc.array(dice, { minLength: INPUTS_PER_CLASS, maxLength: INPUTS_PER_CLASS }),
});

/** What a model may refuse though the pipe took it: a list for an object, or the reverse, and a key that it would drop. */
const STRICTER = /^(wrongType: must be (an object|a list)|cantBeNull|unknownKey)/;

test('modelOf accepts only what the pipe does, gives the same values, and refuses more only by shape', async () => {
  const counts = { all: 0, accepted: 0, refused: 0, stricter: 0, undefinable: 0 };
  const property = fc.asyncProperty(cases, async ({ specs, options: drawn, inputs }) => {
    // The package goes through every class that it knows, for each object.
    (getMetadataStorage() as any).validationMetadatas.clear();
    const root = build(specs);
    const options = { ...drawn, transform: true, expectedType: undefined, exceptionFactory: undefined };
    const pipe = new ValidationPipe(options);
    for (const choices of inputs) {
      const input = asJson(inputFor(root, choices));
      if (hasIdleKey(root, input)) continue;
      counts.all++;
      const expected = await pipe.transform(asJson(input), { type: 'body', metatype: root.type }).then(
        (value) => ({ value: picture(value) }),
        (error) => ({ error }),
      );
      const actual = await (async () => ({
        value: picture(await parseAsync(modelOf(root.type, options), input)),
      }))().catch((error) => ({ error }));
      const fail = () => {
        throw new Error(
          `On ${fc.stringify(input)}\npipe: ${fc.stringify(expected)}\nmodel: ${fc.stringify(actual)}`,
        );
      };
      // The pipe may fail over a value that `whitelist` would drop, and a model does not read that value.
      const isCrash = 'error' in expected && !(expected.error instanceof HttpException);
      if (isCrash && options.whitelist) continue;
      if ('value' in actual) {
        if (fc.stringify(actual) !== fc.stringify(expected)) fail();
        counts.accepted++;
      } else if (actual.error instanceof DefinitionError) counts.undefinable++;
      else if ('error' in expected) counts.refused++;
      else {
        const { issues } = actual.error instanceof ValidationError ? actual.error : fail();
        // Implicit conversion makes a list of an object whose keys are numbers.
        const isMadeList =
          options.transformOptions?.enableImplicitConversion && /[[:]\{"\d"/.test(JSON.stringify(input));
        if (!isMadeList && !issues.some(({ code, message }) => STRICTER.test(`${code}: ${message}`))) fail();
        counts.stricter++;
      }
    }
  });
  await fc.assert(property, { numRuns: Math.ceil(CASES / INPUTS_PER_CLASS), seed: SEED });

  expect(counts.accepted / counts.all).toBeGreaterThan(0.3);
  expect(counts.refused / counts.all).toBeGreaterThan(0.12);
  expect(counts.stricter / counts.accepted).toBeLessThan(0.05);
  expect(counts.undefinable / counts.all).toBeLessThan(0.5);
});
