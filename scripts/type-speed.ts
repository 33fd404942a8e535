// What the types cost tsc on 500 models, with and without the strict checks: npx tsx scripts/type-speed.ts [path to tsc]
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './shared/workspace';

const MODELS = 500;
const RUNS = 3;
const tsc = process.argv[2] ?? fileURLToPath(import.meta.resolve('typescript/bin/tsc'));

/** Ten fields, one of them the model before, and a call of each function that the strict checks look at. */
function model(index: number): string {
  const part = index % 5 ? `Model${index - 1}` : 'Leaf';
  return `
export class Model${index} extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String) @Validate(minLength(1), maxLength(80)) name${index}!: string;
  @Property(String, { optional: true }) @Validate(email()) email?: string;
  @Property(String, { nullable: true }) note!: string | null;
  @Property(Number, { default: 0 }) @Validate(min(0)) price!: number;
  @Property(enumOf(['open', 'state${index}'])) status!: 'open' | 'state${index}';
  @Property(Date) createdAt!: Date;
  @Property([String]) @Validate(each(minLength(1))) tags!: string[];
  @Property(${part}, { optional: true }) part?: ${part};
  @Property([Leaf]) leaves!: Leaf[];
}
export function use${index}(): unknown {
  const made = Model${index}.create({ id: 1, name${index}: 'a', note: null, price: 1, status: 'open', createdAt: new Date(), tags: [], leaves: [{ size: 1 }] });
  made.watch('leaves.0.size', () => {});
  return [made.serialize().createdAt, made.serialize({ exclude: ['note'] }), Model${index}.parse({})];
}`;
}

const models = `import { EnTT, Integer, Property, Validate, each, email, enumOf, maxLength, min, minLength } from 'entt-models';
class Leaf extends EnTT {
  @Property(Number) size!: number;
}
${Array.from({ length: MODELS }, (_, index) => model(index)).join('')}`;

const folder = scratchFolder();

function measure(source: string, experimentalDecorators: boolean): Record<string, number> {
  const compilerOptions = {
    target: 'es2022',
    module: 'preserve',
    types: [],
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    experimentalDecorators,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, 'models.ts'), source);
  const reports = Array.from({ length: RUNS }, () =>
    execFileSync(process.execPath, [tsc, '--project', folder, '--extendedDiagnostics'], { encoding: 'utf8' }),
  );
  const least = (label: string): number =>
    Math.min(...reports.map((report) => parseFloat(report.split(`${label}:`)[1]!)));
  return { 'check time (s)': least('Check time'), instantiations: least('Instantiations') };
}

const strict = `import 'entt-models/strict';\n${models}`;
console.table({
  'legacy decorators': measure(models, true),
  'legacy decorators, strict': measure(strict, true),
  'standard decorators': measure(models, false),
  'standard decorators, strict': measure(strict, false),
});
