import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as entt from 'entt-models';
import { build, Workshop } from './models';
import { plans } from './plans';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

/** The exports that the laws do without. None of them is a type or a rule. */
const EXEMPT = {
  'read, and change nothing':
    'check equals flatten handle isChanged isModel issueTree schemaOf tagOf toJsonSchema toQuery',
  'call what the laws call':
    'parseAsync parseJson parsePatchAsync standardSchema strictSchema tryParse validate validateAsync',
  'take no input from outside': 'fake reset',
  'declare by way of what the laws declare': 'Params modelFromJson',
  'are thrown by rules': 'EnttValidationError',
  'are for the adapters, whose own tests hold them': 'forAdapters forForms',
};

/** The interfaces whose members are options, by the name that the generator notes them under. */
const INTERFACES = {
  field: ['PropertyOptions', 'WireOptions', 'PropDefinition'],
  entity: ['EntityOptions'],
  context: ['ContextOptions'],
  extension: ['Extension'],
};

describe('the generator of models', () => {
  test('uses every export, but for those that are listed', () => {
    const files = [
      '../properties/leaves',
      'shapes',
      'models',
      'operations',
      'game',
      'laws.test',
      'sample.test',
    ];
    const used = new Set(files.flatMap((file) => read(`${file}.ts`).match(/(?<=\bentt\.)\w+/g)));
    const unused = Object.keys(entt).filter((name) => !used.has(name));
    expect(unused.sort()).toEqual(Object.values(EXEMPT).join(' ').split(' ').sort());
  });

  test('declares every option in the report of the public API', () => {
    const report = read('../../../../test/api/index.api.md');
    const membersOf = (name: string) =>
      new RegExp(`interface ${name} [^]*?^}`, 'm').exec(report)![0].match(/(?<=^ {4})\w+(?=\??[:(])/gm)!;
    const options = Object.entries(INTERFACES).flatMap(([kind, names]) =>
      names.flatMap(membersOf).map((member) => `${kind}.${member}`),
    );
    const shop = new Workshop();
    for (const plan of fc.sample(plans([]), { seed: 1, numRuns: 150 })) build(plan, shop);
    expect([...shop.declared].sort()).toEqual(options.sort());
  });
});
