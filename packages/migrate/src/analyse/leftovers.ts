import type { ExportSpecifier, ImportSpecifier, Node, SourceFile } from 'typescript';
import { findAll, ts } from '../project/typescript';
import { BRIDGE, TRANSFORMER, VALIDATOR } from './catalogue';
import { calleeOf } from './decorators';
import { mapperOf } from './read-class';
import type { Parameter } from './routes';
import type { Analysis } from './usage';

/** What will still tie the project to class-validator and class-transformer after the edits. */
export interface Leftovers {
  /** Some file imports the bridge. */
  readonly isBridged: boolean;
  readonly hasRoutes: boolean;
  /** The files that import from those packages, or use the bridge to read them, with the names. */
  readonly imports: readonly { readonly path: string; readonly names: readonly string[] }[];
  /** The mapped types that stand outside an `extends`, and so make no model. */
  readonly mapped: readonly Node[];
  readonly serializers: readonly Node[];
  /** The calls with `excludeExtraneousValues` whose class is only known at run time. */
  readonly filters: readonly Node[];
  /** The parameters that have no type at run time. */
  readonly erased: readonly Node[];
}

/** `edited` has the new text of files, by their paths. */
export function findLeftovers(analysis: Analysis, edited: ReadonlyMap<string, string>): Leftovers {
  const { project, symbols, routes, calls } = analysis;
  const textOf = ({ fileName, text }: SourceFile): string => edited.get(fileName) ?? text;
  const having = (words: RegExp): SourceFile[] => project.files.filter((file) => words.test(textOf(file)));
  return {
    isBridged: having(/entt-models\/bridge/).length > 0,
    hasRoutes: routes.parameters.length > 0 || having(/@Controller\(/).length > 0,
    imports: having(/class-(validator|transformer)|entt-models\/bridge/)
      .map((file) => ({ path: file.fileName, names: oldNamesIn(file.fileName, textOf(file)) }))
      .filter(({ names }) => names.length),
    mapped: having(/(Partial|Pick|Omit|Intersection)Type/)
      .flatMap((file) => findAll(file, ts.isCallExpression))
      .filter(
        (call) =>
          mapperOf(call, symbols) &&
          !ts.isCallExpression(call.expression) &&
          !ts.findAncestor(call, ts.isHeritageClause),
      ),
    serializers: having(/SerializeOptions/)
      .flatMap((file) => findAll(file, ts.isDecorator))
      .filter((each) => symbols.exportOf(calleeOf(each), '@nestjs/common') === 'SerializeOptions'),
    filters: calls.loads.filter(({ isFilter, isOpen }) => isFilter && isOpen).map(({ node }) => node),
    erased: routes.parameters.filter((parameter) => isErased(parameter, analysis)).map(({ node }) => node),
  };
}

function oldNamesIn(path: string, text: string): string[] {
  const { statements } = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  return statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const module = statement.moduleSpecifier?.getText().slice(1, -1) ?? '';
    if (module !== BRIDGE && ![VALIDATOR, TRANSFORMER].includes(module.split('/')[0]!)) return [];
    const isNamed = (node: Node): node is ImportSpecifier | ExportSpecifier =>
      ts.isImportSpecifier(node) || ts.isExportSpecifier(node);
    const names = findAll(statement, isNamed).map(({ propertyName, name }) => (propertyName ?? name).text);
    return names.length ? names.filter((name) => !/^(Bridged|ModelOptions)$/.test(name)) : [module];
  });
}

/** Whether the NestJS module would find no type for a parameter. */
function isErased({ node, call, place, naming }: Parameter, { symbols, classes }: Analysis): boolean {
  if (naming.some(({ subject }) => classes.within(subject).length)) return true;
  const { checker } = symbols;
  const hasKey = typeof symbols.valueOf(call.arguments[0]) === 'string';
  const name = node.type && ts.isTypeReferenceNode(node.type) && node.type.typeName;
  if (!/^(Body|Query|Param)$/.test(place) || call.arguments.length > +hasKey || (name && classes.at(name)))
    return false;
  const type = checker.getTypeAtLocation(node).getNonNullableType();
  if (hasKey && place !== 'Body') return checker.isArrayType(type);
  const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  return !(type.flags & (StringLike | NumberLike | BooleanLike)) && node.type?.getText() !== 'Date';
}
