import type { ClassLikeDeclaration, Node } from 'typescript';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { bare, decoratorsOf, findAll, isReference, ts } from '../project/typescript';
import { calleeOf, packageUsesOf } from './decorators';
import type { Dto } from './dto';
import { readClass } from './read-class';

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
      readClass(dto, this, symbols);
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
}
