import { relative } from 'node:path';
import type { Node } from 'typescript';
import type { Remark } from './failure';
import type { Migration } from './migrate';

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

function section(title: string, lines: readonly string[]): string[] {
  return lines.length ? [`${title}\n${lines.join('\n')}`] : [];
}

/** What is printed after the diff. */
export function reportOf(migration: Migration, isWritten: boolean): string {
  const { changes, converted, left, differences, broken } = migration;
  const leftCount = left.flatMap(({ classes }) => classes).length;
  const texts = [...new Set(differences.map(({ text }) => text))];
  const placesOf = (text: string): string[] => [
    ...new Set(differences.filter((each) => each.text === text).map(({ node }) => `    ${placeOf(node)}`)),
  ];
  const outcome = isWritten
    ? `Converted ${count(converted.length, 'class')}`
    : `Would convert ${count(converted.length, 'class')}`;
  const summary = converted.length
    ? `${outcome} in ${count(changes.length, 'file')}, and ${isWritten ? 'left' : 'leave'} ${leftCount}.${isWritten ? '' : ' Add --write to apply this.'}`
    : `Nothing to convert${leftCount ? `, and ${count(leftCount, 'class')} left` : ''}.`;
  return `${[
    ...section('Files that were left:', listed(broken, '  ')),
    ...section(
      'Classes that were left, each with its relatives:',
      left.flatMap(({ classes, obstacles }) => [
        `  ${classes.map(({ name }) => name).join(', ')}`,
        ...listed(obstacles, '    '),
      ]),
    ),
    ...section(
      'Differences, by the lines of the files as they were:',
      texts.flatMap((text) => [`  ${text}`, ...placesOf(text)]),
    ),
    ...section(
      'To finish:',
      converted.length ? stepsOf(migration).map((step, index) => `  ${index + 1}. ${step}`) : [],
    ),
    summary,
  ].join('\n\n')}\n`;
}

function stepsOf({ changes, erased, hasRoutes, lacksSettings }: Migration): string[] {
  const imports = (name: string): boolean =>
    changes.some(({ after }) => after.includes(`'${name}'`) || after.includes(`"${name}"`));
  const packages = [
    'entt-models',
    ...(imports('validator') ? ['validator', '@types/validator'] : []),
    ...(imports('@nestjs/mapped-types') ? ['@nestjs/mapped-types'] : []),
  ];
  const steps = [
    `Install what the new code imports: npm install ${packages.join(' ')}`,
    lacksSettings &&
      'No ValidationPipe was found, so the models keep unknown keys. If yours has options, run this on the old files with --pipe.',
    `${hasRoutes ? 'Add' : 'In a NestJS app, add'} EnTTModule.forRoot(${erased.length ? "{ onErasedType: 'warn' }" : ''}) from 'entt-models/nestjs' to the imports of the root module.\n` +
      '     Until you do, ValidationPipe does not check a converted class. With it, a refused request gets a body with "issues".',
    erased.length > 0 &&
      `Give each of these parameters an EnTTPipe with its type, and then remove onErasedType:\n${erased.map((node) => `       ${placeOf(node)}`).join('\n')}`,
    'Run your formatter and your tests.',
  ];
  return steps.filter((step) => typeof step === 'string');
}
