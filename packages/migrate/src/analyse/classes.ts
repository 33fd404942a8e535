import type { ClassLikeDeclaration, Node } from 'typescript';
import type { Project } from '../project/project';
import type { Origin, Symbols } from '../project/symbols';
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

        obstacles: [],
      }));
    for (const dto of this.all) this.byNode.set(dto.node, dto);
    for (const dto of this.all) {
      readClass(dto, this, symbols);

      const broken = project.broken.get(dto.node.getSourceFile());
      if (broken) dto.obstacles.unshift(broken);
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
    const { symbols } = this;
    // A decorator on a class or a method may name a pipe or a serializer, and makes no DTO of it.
    const ofClass = decoratorsOf(node)
      .map((each) => symbols.originOf(calleeOf(each)))
      .filter(({ name }) => name !== 'Expose');
    const ofMembers = node.members.flatMap((member) =>
      decoratorsOf(member)
        .map(calleeOf)
        .flatMap((callee) =>
          ts.isMethodDeclaration(member) ? symbols.originOf(callee) : packageUsesOf(callee, symbols),
        ),
    );
    const isDeclaring = ({ module, name = '' }: Origin): boolean =>
      !!module &&
      (!module.startsWith('class-') || /^([A-Z]|registerDecorator)/.test(name)) &&
      !/^(ValidatorConstraint|Transform(Instance|Class|Plain)\w+)$/.test(name);
    return new Set([...ofClass, ...ofMembers].filter(isDeclaring).map(({ module }) => module!));
  }
}
