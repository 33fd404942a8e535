import type { CallExpression, ClassLikeDeclaration, Expression, Node, PropertyDeclaration } from 'typescript';
import { attempt, Obstacle, refuse, type Remark } from '../failure';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { bare, decoratorsOf, findAll, heritageOf, isReference, ts } from '../project/typescript';
import { MAPPED_TYPES, TRANSFORMER, VALIDATOR } from './catalogue';
import { calleeOf, marksOf, packageUsesOf, type Mark } from './decorators';

export interface Field {
  readonly name: string;
  readonly node: PropertyDeclaration;
  readonly marks: readonly Mark[];
}

/** What a class extends: another class, or one of Nest's mapped types. */
export type Base =
  | { readonly dto: Dto; readonly node: Expression }
  | {
      readonly mapper: string;
      readonly node: CallExpression;
      readonly sources: readonly Base[];
      readonly keys: readonly unknown[];
    };

/** A class of the project, whether it has rules or not. */
export interface Dto {
  readonly node: ClassLikeDeclaration;
  readonly name: string;
  /** The libraries whose decorators it has itself. */
  readonly libraries: ReadonlySet<string>;
  readonly fields: Field[];
  base?: Base;
  /** The classes that it is made from. */
  readonly parents: Dto[];
  readonly children: Dto[];
  /** The getters that `@Expose` adds to the output. */
  readonly getters: Node[];
  readonly obstacles: Remark[];
}

export const MAPPER = /^(Partial|Pick|Omit|Intersection)Type$/;

export class Classes {
  private readonly byNode = new Map<Node | undefined, Dto>();
  private readonly byType = new Map<Node | undefined, Dto[]>();
  readonly all: readonly Dto[];

  constructor(
    project: Project,
    private readonly symbols: Symbols,
  ) {
    this.all = project.files
      .flatMap((file) => findAll(file, ts.isClassLike))
      .map((node) => ({
        node,
        name: node.name?.text ?? 'A class with no name',
        libraries: this.librariesOf(node),
        fields: [],
        parents: [],
        children: [],
        getters: [],
        obstacles: [],
      }));
    for (const dto of this.all) this.byNode.set(dto.node, dto);
    for (const dto of this.all) {
      this.read(dto);
      for (const parent of dto.parents) parent.children.push(dto);
      const broken = project.broken.get(dto.node.getSourceFile());
      if (broken) dto.obstacles.unshift(broken);
      if (!project.isNamed(dto.node))
        dto.obstacles.push({ node: dto.node, text: 'its file is not among the paths that were given' });
    }
  }

  /** The class that an expression names. */
  at(node: Node): Dto | undefined {
    return this.byNode.get(this.symbols.originOf(node).declaration);
  }

  /** The classes that are named anywhere in some code. */
  within(node: Node | undefined): Dto[] {
    if (!node) return [];
    const names = [...findAll(node, isReference), ...findAll(node, ts.isPropertyAccessExpression)];
    return names.flatMap((name) => this.at(name) ?? []);
  }

  /** The classes whose instances a type stands for, alone or in a collection. `keyof User` and `User['id']` name none. */
  inType(type: Node | undefined): Dto[] {
    if (this.byType.has(type)) return this.byType.get(type)!;
    const isPartOf = (node: Node): boolean =>
      ts.isIndexedAccessTypeNode(node) ||
      (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword);
    const references = type ? findAll(type, ts.isTypeReferenceNode) : [];
    const found = references
      .filter(({ parent }) => !isPartOf(parent))
      .flatMap(({ typeName }) => this.at(typeName) ?? []);
    this.byType.set(type, found);
    return found;
  }

  /** The class that a call gives, if the function declares one and returns it. */
  madeBy(call: Node): Dto | undefined {
    const factory = ts.isCallExpression(call) ? this.symbols.follow(call.expression) : call;
    const results = ts.isFunctionLike(factory)
      ? findAll(factory, ts.isReturnStatement).filter(
          (each) => ts.findAncestor(each, ts.isFunctionLike) === factory,
        )
      : [];
    return results.length === 1 && results[0]!.expression ? this.at(bare(results[0]!.expression)) : undefined;
  }

  /** The class of an expression's value. */
  ofValue(node: Node): Dto | undefined {
    return this.byNode.get(
      this.symbols.checker.getTypeAtLocation(node).getNonNullableType().getSymbol()?.valueDeclaration,
    );
  }

  private librariesOf(node: ClassLikeDeclaration): Set<string> {
    const callees = node.members.flatMap(decoratorsOf).map(calleeOf);
    const uses = callees.flatMap((callee) => packageUsesOf(callee, this.symbols));
    return new Set(uses.map(({ module }) => module!));
  }

  private read(dto: Dto): void {
    const guard = (work: () => void): void => {
      const outcome = attempt(work);
      if (outcome instanceof Obstacle) dto.obstacles.push(outcome);
    };
    const heritage = heritageOf(dto.node);
    if (heritage) {
      // Through a variable or a mixin too, so that what cannot be converted holds its sources back.
      dto.parents.push(
        ...new Set(
          [...this.within(heritage), ...this.within(this.definitionOf(heritage))].filter(
            (each) => each !== dto,
          ),
        ),
      );
      guard(() => (dto.base = this.baseOf(heritage)));
    }
    for (const decorator of decoratorsOf(dto.node)) {
      guard(() => {
        const { module } = this.symbols.originOf(calleeOf(decorator));
        if (
          module &&
          /^(class-|entt-models|type-graphql|@nestjs\/graphql)/.test(module) &&
          marksOf(decorator, this.symbols).length
        )
          refuse(decorator, `${decorator.getText()} on a whole class has no counterpart`);
      });
    }
    for (const member of dto.node.members) guard(() => this.readMember(dto, member));
  }

  private definitionOf(heritage: Expression): Node | undefined {
    const node = this.symbols.follow(calleeOf({ expression: heritage }));
    return ts.isIdentifier(node) ? undefined : node;
  }

  private readMember(dto: Dto, node: ClassLikeDeclaration['members'][number]): void {
    if (
      ts.isConstructorDeclaration(node) &&
      node.parameters.some((each) => ts.isParameterPropertyDeclaration(each, node))
    )
      refuse(node, 'its constructor declares fields');
    const marks = decoratorsOf(node).flatMap((decorator) => marksOf(decorator, this.symbols));
    const isStatic = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static;
    const key =
      node.name &&
      (ts.isComputedPropertyName(node.name)
        ? this.symbols.valueOf(node.name.expression)
        : ts.isPrivateIdentifier(node.name) || node.name.text);
    const isPlainlyExposed = ({ library, name, options }: Mark): boolean =>
      library === 'swagger' || (name === 'Expose' && !options.size);
    if (ts.isPropertyDeclaration(node) && !isStatic && typeof key === 'string') {
      const isMethod = node.initializer && ts.isFunctionLike(node.initializer);
      if (marks.length || !isMethod) dto.fields.push({ name: key, node, marks });
    } else if (ts.isGetAccessor(node) && !isStatic && marks.every(isPlainlyExposed)) {
      if (marks.some(({ name }) => name === 'Expose')) dto.getters.push(node);
    } else if (marks.some(({ library }) => library !== 'swagger') || ts.isSetAccessor(node)) {
      refuse(node, `${node.name?.getText()} takes part in loading or writing, and is no plain field`);
    }
  }

  private baseOf(expression: Expression): Base {
    const node = bare(expression);
    const dto = this.at(node) ?? this.madeBy(node);
    if (dto) return { dto, node };
    const mapper = ts.isCallExpression(node) && this.symbols.exportOf(node.expression, MAPPED_TYPES);
    if (!mapper || !MAPPER.test(mapper))
      refuse(node, `it extends ${calleeOf({ expression: node }).getText()}, whose fields are not known`);
    const sources = mapper === 'IntersectionType' ? [...node.arguments] : node.arguments.slice(0, 1);
    const keys = /Pick|Omit/.test(mapper) ? this.symbols.valueOf(node.arguments[1]) : [];
    if (!Array.isArray(keys)) refuse(node, `the keys of ${mapper} are only known at run time`);
    return { mapper, node, sources: sources.map((source) => this.baseOf(source)), keys };
  }
}

/** Whether a class, or one that it is made from, has the decorators of a library. */
export function uses(dto: Dto, library: string, seen = new Set<Dto>()): boolean {
  return (
    dto.libraries.has(library) ||
    (!seen.has(dto) && dto.parents.some((parent) => uses(parent, library, seen.add(dto))))
  );
}

/** Whether a class is one that the command is about. */
export function isCandidate(dto: Dto): boolean {
  return (uses(dto, VALIDATOR) || uses(dto, TRANSFORMER)) && !uses(dto, 'entt-models');
}
