import type { Node, SourceFile } from 'typescript';
import { findCalls } from './analyse/calls';
import { VALIDATOR } from './analyse/catalogue';
import { Classes } from './analyse/classes';
import { isCandidate, uses, type Dto } from './analyse/dto';
import { findFamilies, type Family } from './analyse/families';
import { Inheritance } from './analyse/inheritance';
import { findRoutes } from './analyse/routes';
import type { Settings } from './analyse/settings';
import type { Analysis } from './analyse/usage';
import { convertCheck, remarkOn } from './convert/calls';
import { convertClass } from './convert/class';
import { alwaysRuns, type Context } from './convert/context';
import { convertOverridingPipe } from './convert/overriding-pipes';
import { convertParameter, isErased } from './convert/parameters';
import { Editor } from './edit/editor';
import { applyEdits, type Edit } from './edit/text';
import { attempt, Obstacle, type Remark } from './failure';
import { loadProject } from './project/project';
import { Symbols } from './project/symbols';

export interface Change {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  readonly bytes: Buffer;
}

/** What a run found, and would write. */
export interface Migration {
  readonly changes: readonly Change[];
  readonly converted: readonly Dto[];
  readonly left: readonly { readonly classes: readonly Dto[]; readonly obstacles: readonly Remark[] }[];
  readonly differences: readonly Remark[];
  readonly broken: readonly Remark[];
  /** The parameters that still have no type at run time. */
  readonly erased: readonly Node[];
  readonly hasRoutes: boolean;
  /** No pipe was found or given, so unknown keys are kept. */
  readonly lacksSettings: boolean;
}

interface Outcome {
  readonly edits: Edit[];
  readonly differences: Remark[];
  readonly obstacles: Remark[];
}

type EditorOf = (node: Node) => Editor;

/** Works out the conversion of some paths. It writes nothing, and runs none of the project's code. */
export function migrate(
  paths: readonly string[],
  assumed: Settings | undefined,
  onProgress: (text: string) => void,
): Migration {
  const project = loadProject(paths, onProgress);
  onProgress(`Looking for classes in ${project.files.length} files`);
  const symbols = new Symbols(project.checker);
  const classes = new Classes(project, symbols);
  const [routes, calls] = [findRoutes(project, symbols, assumed), findCalls(project, symbols, classes)];
  const analysis: Analysis = { project, symbols, classes, routes, calls };
  const editors = new Map<SourceFile, Editor>();
  const editorOf: EditorOf = (node) => {
    const file = node.getSourceFile();
    return editors.get(file) ?? editors.set(file, new Editor(file, symbols)).get(file)!;
  };

  const outcomes = findFamilies(analysis)
    .map((family) => ({
      family,
      classes: [...family.members].filter((dto) => isCandidate(dto) && project.isNamed(dto.node)),
    }))
    .filter((each) => each.classes.length)
    .map((each) => ({ ...each, ...convertFamily(each.family, analysis, editorOf) }));
  const done = outcomes.filter(({ obstacles }) => !obstacles.length);
  const converted = done.flatMap((each) => each.classes);
  const checks = calls.checks.filter((check) =>
    check.isOpen ? done.length : converted.some((dto) => check.classes.has(dto)),
  );
  const edits = [
    ...done.flatMap((each) => each.edits),
    ...checks
      .filter(
        ({ calls }) => project.isNamed(calls[0]!.node) && !project.broken.has(calls[0]!.node.getSourceFile()),
      )
      .flatMap((check) => convertCheck(check, editorOf(check.calls[0]!.node))),
  ];
  onProgress(`Converting ${converted.length} classes`);
  const byFile = new Map(edits.map(({ file }): [SourceFile, Edit[]] => [file, []]));
  for (const edit of edits) byFile.get(edit.file)!.push(edit);
  const hasRoutes = done.some(({ family }) => family.parameters.length);
  return {
    changes: [...byFile].map(([file, own]) => {
      const after = editorOf(file).imports.fit(applyEdits(file.text, own));
      return { path: file.fileName, before: file.text, after, bytes: project.contentOf(file).encode(after) };
    }),
    converted,
    left: outcomes.filter(({ obstacles }) => obstacles.length),
    differences: [
      ...done.flatMap((each) => each.differences),
      ...checks.map((check) => remarkOn(check, project.isNamed(check.calls[0]!.node))),
      ...(hasRoutes ? routes.remarks : []),
    ],
    broken: [...project.broken.values()].filter(({ node }) => project.isNamed(node)),
    erased: routes.parameters
      .filter((parameter) => isErased(parameter, analysis))
      .filter(
        ({ call }) =>
          !byFile.get(call.getSourceFile())?.some(({ start }) => start > call.pos && start < call.end),
      )
      .map(({ node }) => node),
    hasRoutes,
    lacksSettings: !routes.usual,
  };
}

/** Goes on after an obstacle, so that one run names them all. */
function convertFamily(family: Family, analysis: Analysis, editorOf: EditorOf): Outcome {
  const outcome: Outcome = { edits: [], differences: [], obstacles: [...family.obstacles] };
  if (![...family.members].some((dto) => uses(dto, VALIDATOR))) return outcome;
  const inheritance = new Inheritance(analysis.symbols, (mark) => alwaysRuns(mark, family, analysis.symbols));
  const differs = (node: Node, text: string): void => void outcome.differences.push({ node, text });
  const convert = (node: Node, work: (context: Context) => Edit[]): void => {
    const result = attempt(() => work({ ...analysis, family, inheritance, editor: editorOf(node), differs }));
    if (result instanceof Obstacle) outcome.obstacles.push(result);
    else outcome.edits.push(...result);
  };
  for (const dto of family.members) convert(dto.node, (context) => convertClass(dto, context));
  for (const pipe of new Set(family.parameters.flatMap(({ settings }) => settings?.override ?? [])))
    convert(pipe, (context) => convertOverridingPipe(pipe, context));
  for (const parameter of family.parameters)
    convert(parameter.node, (context) => convertParameter(parameter, context));
  for (const dto of family.members) {
    if (analysis.calls.transformed.has(dto))
      differs(
        dto.node,
        'class-transformer still makes instances of this class. In a response, the model now writes them, by its declared fields and types.',
      );
  }
  return outcome;
}
