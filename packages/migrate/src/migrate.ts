import type { SourceFile } from 'typescript';
import { findCalls } from './analyse/calls';
import { Classes } from './analyse/classes';
import { ancestryOf, isCandidate, needsEdits, type Dto } from './analyse/dto';
import { Inheritance } from './analyse/inheritance';
import { findLeftovers, type Leftovers } from './analyse/leftovers';
import { findRoutes } from './analyse/routes';
import type { Settings } from './analyse/settings';
import { findUsages, type Analysis } from './analyse/usage';
import { convertClass } from './convert/class';
import type { Moment } from './convert/context';
import { alwaysRuns, groupsOf, typicalOf } from './convert/groups';
import { Editor } from './edit/editor';
import { applyEdits, type Edit } from './edit/text';
import { attempt, Obstacle, type Remark } from './failure';
import { loadProject } from './project/project';
import { Symbols } from './project/symbols';

export interface Options {
  /** Stands in for the options of a pipe that cannot be read. */
  readonly assumed: Settings | undefined;
  readonly isNative: boolean;
}

export interface Change {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  readonly bytes: Buffer;
}

export interface Note extends Remark {
  readonly moment: Moment;
}

/** What a run found, and would write. */
export interface Migration {
  readonly changes: readonly Change[];
  readonly converted: readonly Dto[];
  readonly left: readonly Outcome[];
  readonly notes: readonly Note[];
  readonly broken: readonly Remark[];
  readonly leftovers: Leftovers;
  /** No pipe or call was found or given, so unknown keys are kept. */
  readonly lacksSettings: boolean;
  readonly hasSwaggerPlugin: boolean;
  readonly isNative: boolean;
}

interface Outcome {
  readonly dto: Dto;
  readonly edits: readonly Edit[];
  readonly notes: readonly Note[];
  readonly obstacles: readonly Remark[];
}

/** Works out the conversion of some paths. It writes nothing, and runs none of the project's code. */
export function migrate(
  paths: readonly string[],
  { assumed, isNative }: Options,
  onProgress: (text: string) => void,
): Migration {
  const project = loadProject(paths, onProgress);
  onProgress(`Looking for classes in ${project.files.length} files`);
  const symbols = new Symbols(project.checker);
  const classes = new Classes(project, symbols);
  const [routes, calls] = [findRoutes(project, symbols, assumed), findCalls(project, symbols, classes)];
  const analysis: Analysis = { project, symbols, classes, routes, calls };
  const editors = new Map<SourceFile, Editor>();
  const editorOf = (file: SourceFile): Editor =>
    editors.get(file) ?? editors.set(file, new Editor(file, symbols)).get(file)!;

  const candidates = classes.all.filter((dto) => isCandidate(dto) && project.isNamed(dto.node));
  onProgress(`Converting ${candidates.length} classes`);
  const outcomes = convertAll(candidates, analysis, isNative, editorOf);
  const done = outcomes.filter(({ obstacles }) => !obstacles.length);
  const byFile = new Map<SourceFile, Edit[]>();
  for (const edit of done.flatMap(({ edits }) => edits))
    byFile.set(edit.file, [...(byFile.get(edit.file) ?? []), edit]);
  const changes = [...byFile].map(([file, edits]) => {
    const after = editorOf(file).imports.fit(applyEdits(file.text, edits));
    return { path: file.fileName, before: file.text, after, bytes: project.contentOf(file).encode(after) };
  });
  return {
    changes,
    converted: done.map(({ dto }) => dto),
    left: outcomes.filter(({ obstacles }) => obstacles.length),
    notes: done.flatMap(({ notes }) => notes),
    broken: [...project.broken.values()].filter(({ node }) => project.isNamed(node)),
    leftovers: findLeftovers(analysis, new Map(changes.map(({ path, after }) => [path, after]))),
    lacksSettings: !routes.usual && !calls.checks.length,
    hasSwaggerPlugin: project.hasSwaggerPlugin,
    isNative,
  };
}

/** Each class is converted by itself, so what stands in its way holds back no other. */
function convertAll(
  candidates: readonly Dto[],
  analysis: Analysis,
  isNative: boolean,
  editorOf: (file: SourceFile) => Editor,
): Outcome[] {
  const { symbols } = analysis;
  const usageOf = findUsages(analysis);
  const inheritance = new Inheritance(symbols, (mark, dto) =>
    alwaysRuns(mark, usageOf(dto).settings, symbols),
  );
  const convert = (dto: Dto): Outcome => {
    const notes: Note[] = [];
    const result = attempt(() => {
      if (dto.obstacles.length) return [];
      const usage = usageOf(dto);
      const typical = typicalOf(dto, usage.settings, symbols);
      return convertClass(inheritance.fieldsOf(dto), {
        ...analysis,
        ...usage,
        dto,
        isNative,
        groups: typical ? groupsOf(typical, symbols) : [],
        editor: editorOf(dto.node.getSourceFile()),
        note: (moment, node, text) => notes.push({ moment, node, text }),
      });
    });
    return result instanceof Obstacle
      ? { dto, notes, edits: [], obstacles: [result] }
      : { dto, notes, edits: result, obstacles: dto.obstacles };
  };
  const own = new Map(candidates.filter(needsEdits).map((dto) => [dto, convert(dto)]));
  return candidates.map((dto) => {
    const parent = ancestryOf(dto).find(needsEdits)!;
    const isLeft = own.get(parent)?.obstacles.length !== 0;
    const obstacles = isLeft
      ? [{ node: dto.node, text: `it has no decorators of its own, and ${parent.name} is not converted` }]
      : [];
    const outcome = own.get(dto) ?? { dto, notes: [], edits: [], obstacles };
    const text =
      'A field that a parent declares anew has only its new rules here too. class-validator ran the old ones as well.';
    const revived: Note[] = inheritance.revives(dto) ? [{ moment: 'later', node: dto.node, text }] : [];
    return { ...outcome, notes: [...outcome.notes, ...revived] };
  });
}
