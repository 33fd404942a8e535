// Other packages that read the decorators of class-validator.
import 'reflect-metadata';
import 'entt-models/bridge';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { classValidatorResolver } from '@hookform/resolvers/class-validator';
import { Type } from 'class-transformer';
import { IsString, ValidateNested } from 'class-validator';
import { targetConstructorToSchema, validationMetadatasToSchemas } from 'class-validator-jsonschema';
import { defineModel, minLength } from 'entt-models';

const Account = defineModel('Account', { name: { type: String, rules: minLength(2) }, since: Date });

test('a form resolver gets the verdict of a model', async () => {
  const resolve = (values) => classValidatorResolver(Account)(values, undefined, { fields: {} });
  const since = '2027-01-02T00:00:00.000Z';

  assert.deepEqual(
    { ...(await resolve({ name: 'Ann', since })).values },
    { name: 'Ann', since: new Date(since) },
  );
  assert.equal(
    (await resolve({ name: 'A', since })).errors.name.message,
    'name must be longer than or equal to 2 characters',
  );
});

test('class-validator-jsonschema describes a class, until that holds a model', () => {
  class Note {}
  IsString()(Note.prototype, 'text');
  const schemas = validationMetadatasToSchemas();
  assert.deepEqual(Object.keys(schemas), ['Note']);
  assert.deepEqual(schemas.Note.properties, { text: { type: 'string' } });

  ValidateNested()(Note.prototype, 'author');
  Type(() => Account)(Note.prototype, 'author');
  assert.throws(() => validationMetadatasToSchemas(), /Account .* Use toJsonSchema/);
  assert.throws(() => targetConstructorToSchema(Account), /Account .* Use toJsonSchema/);
});
