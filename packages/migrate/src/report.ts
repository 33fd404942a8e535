import { relative } from 'node:path';
import type { Node } from 'typescript';
import type { Remark } from './failure';
import type { Migration, Note } from './migrate';
import { manifestOf } from './project/workspaces';

export function pathOf(file: string): string {
  return relative(process.cwd(), file).replaceAll('\\', '/');
}

function placeOf(node: Node): string {
  const file = node.getSourceFile();
  return `${pathOf(file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : noun.endsWith('s') ? 'es' : 's'}`;
}

function listed(remarks: readonly Remark[], indent: string): string[] {
  return [...new Set(remarks.map(({ node, text }) => `${indent}${placeOf(node)}: ${text}`))];
}

/** Each text once, with its places below it. */
function grouped(remarks: readonly Remark[], indent: string): string[] {
  const places = new Map(remarks.map(({ text }) => [text, new Set<string>()]));
  for (const { node, text } of remarks) places.get(text)!.add(`${indent}  ${placeOf(node)}`);
  return [...places].flatMap(([text, own]) => [indent + text, ...own]);
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length ? [`${title}\n${lines.join('\n')}`] : [];
}

/** A sentence, and the lines that it is about. It is left out if it should have some and has none. */
type Step = [text: string, lines?: readonly string[]] | false;

function numbered(steps: readonly Step[]): string[] {
  return steps
    .filter((step) => !!step)
    .filter(([, lines]) => lines?.length !== 0)
    .flatMap(([text, lines = []], index) => [
      `  ${index + 1}. ${text}`,
      ...lines.map((line) => `       ${line}`),
    ]);
}

/** What is printed after the diff. */
export function reportOf(migration: Migration, isWritten: boolean): string {
  const { changes, converted, left, notes, broken, leftovers, isNative, hasSwaggerPlugin } = migration;
  const at = (moment: Note['moment']): Note[] => notes.filter((note) => note.moment === moment);
  const outcome = `${isWritten ? 'Converted' : 'Would convert'} ${count(converted.length, 'class')}`;
  const summary = converted.length
    ? `${outcome} in ${count(changes.length, 'file')}, and ${isWritten ? 'left' : 'leave'} ${left.length}.${isWritten ? '' : ' Add --write to apply this.'}`
    : `Nothing to convert${left.length ? `, and ${count(left.length, 'class')} left` : ''}.`;
  const general = [
    isNative && 'The messages of a refusal may differ in their words, their number and their order.',
    hasSwaggerPlugin &&
      "The OpenAPI document has the limits that Swagger 12's plugin writes. An older one wrote fewer, and a pattern with its slashes and flags.",
  ].flatMap((text) => (text && converted.length ? `  ${text}` : []));
  return `${[
    ...(converted.length ? ['Lines are those of the files before the conversion.'] : []),
    ...section('Files that were left:', listed(broken, '  ')),
    ...section(
      'Classes that were left, and go on working as they are:',
      left.flatMap(({ dto, obstacles }) => [`  ${dto.name}`, ...listed(obstacles, '    ')]),
    ),
    ...section('Rules that never ran, and still do not:', grouped(at('idle'), '  ')),
    ...section('What differs after this conversion:', [...general, ...grouped(at('now'), '  ')]),
    summary,
    ...section('Before you merge it:', converted.length ? numbered(firstSteps(migration)) : []),
    ...section(
      'Later, before class-validator and class-transformer can be uninstalled:',
      leftovers.isBridged ? numbered(lastSteps(migration, at('later'))) : [],
    ),
  ].join('\n\n')}\n`;
}

/** The bridge needs these versions, which are all below 1. */
const LEAST_MINORS: Partial<Record<string, number>> = { 'class-validator': 14, 'class-transformer': 5 };

function firstSteps({ changes, lacksSettings }: Migration): Step[] {
  const needs = new Map<string, Set<string>>();
  for (const { path, after } of changes) {
    const manifest = manifestOf(path);
    const wanted = [
      'entt-models',
      'class-validator',
      'class-transformer',
      ...(/from ['"]validator['"]/.test(after) ? ['validator', '@types/validator'] : []),
    ];
    const missing = wanted.flatMap((name) => {
      const range = manifest.dependencies[name];
      const least = LEAST_MINORS[name] ?? 0;
      const isOld = Number(/^[~^]?0\.(\d+)[\d.x]*$/.exec(range ?? '')?.[1]) < least;
      return isOld ? `${name}@0.${least}` : range === undefined ? name : [];
    });
    if (missing.length)
      needs.set(manifest.folder, new Set([...(needs.get(manifest.folder) ?? []), ...missing]));
  }
  return [
    [
      'Install what the new code needs:',
      [...needs].map(
        ([folder, names]) =>
          `npm install ${[...names].join(' ')}${pathOf(folder) && `  (in ${pathOf(folder)})`}`,
      ),
    ],
    lacksSettings && [
      'No ValidationPipe was found, so the classes have whitelist: false. If yours has options, run this on the old files with --pipe.',
    ],
    ['Run your formatter and your tests. Your pipes, serializers and calls need no change.'],
  ];
}

function lastSteps({ left, leftovers }: Migration, differences: readonly Remark[]): Step[] {
  const { imports, mapped, serializers, filters, erased, hasRoutes } = leftovers;
  const places = (nodes: readonly Node[]): string[] => [...new Set(nodes.map(placeOf))];
  return [
    left.length > 0 && [
      `Convert the ${count(left.length, 'class')} above by hand, or change the lines that are named and run this again.`,
    ],
    ['Put withModels around these mapped types, and extend each in a class with @Bridged():', places(mapped)],
    hasRoutes && [
      'Add EnTTModule.forRoot({ errors: classValidatorErrors(pipeOptions) }) to the root module. It keeps the body of a refusal.',
    ],
    hasRoutes && [
      'Give each of these parameters an EnTTPipe with its type, which the compiler does not record:',
      places(erased),
    ],
    [
      'Rename Bridged to ModelOptions, a class at a time. That model then checks and writes by itself:',
      [
        'A value of the wrong type gets one message, and a length counts every code point. An integer has to be a safe one.',
        'A property with no decorator is not written out, unless undecorated names it. No transform runs on an absent value when it is written.',
        ...(hasRoutes
          ? ['A query is read as text, in which a blank value is absent. A request with no body is refused.']
          : []),
        ...grouped(differences, ''),
      ],
    ],
    [
      'As you rename a class, say each @SerializeOptions that sends it with @Returns, which takes the groups as its context. Where that left out what is not exposed, give excludeAll: true to the class and to each class inside it:',
      places(serializers),
    ],
    [
      'Before you rewrite these calls, see that each class that they are given has excludeExtraneousValues, and each class inside it:',
      places(filters),
    ],
    [
      'Rewrite what these files still use, with rule(), parse(), cast() and serialize():',
      imports.map(({ path, names }) => `${pathOf(path)}: ${names.join(', ')}`),
    ],
    hasRoutes && ['Remove each ValidationPipe and ClassSerializerInterceptor.'],
    ["Uninstall both packages, and import ModelOptions from 'entt-models/class-validator'."],
  ];
}
