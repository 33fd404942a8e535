// Holds `fromJsonSchema` to the required cases of the JSON Schema Test Suite. Its argument is the suite's folder.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  DefinitionError,
  fromJsonSchema,
  type FromJsonSchemaOptions,
  safeParse,
  toJsonSchema,
  type Type,
} from 'entt-models';

interface Group {
  description: string;
  schema: object | boolean;
  tests: { description: string; data: unknown; valid: boolean }[];
}

const DEBIAN_PACKAGE = 'libtest-json-schema-acceptance-perl';
const LEAST_TAKEN = 0.85;
const DIALECTS = {
  draft6: 'draft-06',
  draft7: 'draft-07',
  'draft2019-09': 'draft-2019-09',
  'draft2020-12': 'draft-2020-12',
} as const;

const suite = process.argv[2] ?? '/usr/share/perl5/auto/share/dist/Test-JSON-Schema-Acceptance';
assert(
  existsSync(join(suite, 'tests')),
  `${suite} has no test suite: name a clone of it, or install Debian's ${DEBIAN_PACKAGE}`,
);

/** The JSON files of a folder, by name. */
function filesIn<T>(folder: string, recursive = false): [string, T][] {
  return readdirSync(join(suite, folder), { recursive, encoding: 'utf8' })
    .filter((name) => name.endsWith('.json'))
    .map((name) => [name, JSON.parse(readFileSync(join(suite, folder, name), 'utf8'))]);
}

function unlessRefused(schema: Group['schema'], options: FromJsonSchemaOptions): Type | undefined {
  try {
    return fromJsonSchema(schema, options);
  } catch (error) {
    if (error instanceof DefinitionError) return undefined;
    throw error;
  }
}

/** The share of the cases that are not refused. Each of those must get its verdict, also from the type's own description. */
function run(folder: string, options: FromJsonSchemaOptions): number {
  let [all, taken] = [0, 0];
  for (const [file, groups] of filesIn<Group[]>(`tests/${folder}`)) {
    for (const { description, schema, tests } of groups) {
      all += tests.length;
      const type = unlessRefused(schema, options);
      if (!type) continue;
      taken += tests.length;
      const described = fromJsonSchema(toJsonSchema(type), { formats: true });
      for (const { data, valid, description: test } of tests)
        for (const each of [type, described])
          assert.equal(safeParse(each, data).ok, valid, `${folder}/${file}: ${description}: ${test}`);
    }
  }
  const title = `${options.dialect}${options.documents ? ', with the remote documents' : ''}`;
  console.log(
    `${title}: takes ${taken} of ${all} cases (${((100 * taken) / all).toFixed(1)}%), and agrees on each`,
  );
  return taken / all;
}

// The suite knows its other documents by these URIs. Some are in dialects that would be refused.
const remotes = filesIn<object>('remotes', true).filter(
  ([, schema]) => !/draft-0[34]|\/next\/|\/v1/.test(JSON.stringify(schema)),
);

for (const [folder, dialect] of Object.entries(DIALECTS)) {
  const documents = Object.fromEntries(
    remotes.map(([name, schema]) => [`http://localhost:1234/${name}`, schema]),
  );
  assert(run(folder, { dialect }) >= LEAST_TAKEN, `${dialect} refuses too many cases`);
  run(folder, { dialect, documents });
}
