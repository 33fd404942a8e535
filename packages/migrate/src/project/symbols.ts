import type { Declaration, Expression, Node, Symbol as Binding, TypeChecker } from 'typescript';
import { bare, ts } from './typescript';

/** Where a name comes from: a package's export, or a declaration in the project. Neither, if that is not known. */
export interface Origin {
  readonly module?: string;
  readonly name?: string;
  readonly declaration?: Declaration;
}

/** What a call gives to each parameter of a function. */
export type Arguments = ReadonlyMap<Node | undefined, Expression | undefined>;

/** Stands for a value that only running the code would tell. */
export const UNKNOWN = Symbol('unknown');

/** Answers questions about names and constants, through aliases, namespaces and re-exports. */
export class Symbols {
  private readonly origins = new Map<Node, Origin>();
  constructor(readonly checker: TypeChecker) {}

  bindingOf(node: Node): Binding | undefined {
    return ts.isShorthandPropertyAssignment(node.parent)
      ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
      : this.checker.getSymbolAtLocation(node);
  }

  originOf(node: Node): Origin {
    if (!this.origins.has(node)) this.origins.set(node, this.trace(node));
    return this.origins.get(node)!;
  }

  private trace(node: Node): Origin {
    if (ts.isPropertyAccessExpression(node)) {
      const { module, name, declaration } = this.originOf(node.expression);
      // The member of anything else is no constant, and finding it would mean inferring types all over the project.
      if (!module && !(declaration && isStatic(declaration))) return {};
      if (module)
        return { module, name: /^(\*|default)$/.test(name!) ? node.name.text : `${name}.${node.name.text}` };
    } else if (!ts.isIdentifier(node) && !ts.isQualifiedName(node)) return {};
    let binding = this.bindingOf(node);
    const seen = new Set<Binding>();
    while (binding && binding.flags & ts.SymbolFlags.Alias && !seen.has(binding)) {
      seen.add(binding);
      const source = importOf(binding.declarations?.[0]);
      if (source && !this.checker.getSymbolAtLocation(source.specifier))
        return {
          module: source.specifier.text.replace(/^(class-(?:validator|transformer))\/.*/, '$1'),
          name: source.name,
        };
      binding = this.checker.getImmediateAliasedSymbol(binding);
    }
    const bodied = binding?.declarations?.find((each) => ts.isFunctionDeclaration(each) && each.body);
    return { declaration: bodied ?? binding?.valueDeclaration ?? binding?.declarations?.[0] };
  }

  /** The name under which a package exports this. */
  exportOf(node: Node, module: string | RegExp): string | undefined {
    const origin = this.originOf(node);
    const isFrom = typeof module === 'string' ? origin.module === module : module.test(origin.module ?? '');
    return isFrom ? origin.name : undefined;
  }

  /** What an expression comes down to, through constants: a literal, a function, a `new`, or itself. */
  follow(expression: Expression, depth = 0): Node {
    const node = bare(expression);
    if (depth > 20 || !(ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))) return node;
    const { declaration } = this.originOf(node);
    if (!declaration) return node;
    if (ts.isFunctionDeclaration(declaration)) return declaration;
    if (ts.isExportAssignment(declaration)) return this.follow(declaration.expression, depth + 1);
    const isConstant =
      (ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const) ||
      ts.isEnumMember(declaration) ||
      ts.isPropertyAssignment(declaration);
    const { initializer } = declaration as { initializer?: Expression };
    return isConstant && initializer ? this.follow(initializer, depth + 1) : node;
  }

  /** The members of an object literal, spreads included. Undefined if some cannot be known. */
  membersOf(expression: Expression | undefined, given?: Arguments): Map<string, Expression> | undefined {
    const members = new Map<string, Expression>();
    if (!expression || expression.getText() === 'undefined') return members;
    const node = this.follow(expression);
    const { declaration } = this.originOf(node);
    if (given?.has(declaration)) return this.membersOf(given.get(declaration));
    if (!ts.isObjectLiteralExpression(node)) return undefined;
    for (const member of node.properties) {
      if (ts.isSpreadAssignment(member)) {
        const spread = this.membersOf(member.expression, given);
        if (!spread) return undefined;
        spread.forEach((value, key) => members.set(key, value));
      } else if (ts.isIdentifier(member.name) || ts.isStringLiteral(member.name)) {
        // A method has no expression. Its name stands in, and has no known value.
        members.set(member.name.text, ts.isPropertyAssignment(member) ? member.initializer : member.name);
      } else return undefined;
    }
    return members;
  }

  /** The value of text, a number, a boolean or a list of those; otherwise `UNKNOWN`. */
  valueOf(expression: Expression | undefined): unknown {
    if (!expression || expression.getText() === 'undefined') return undefined;
    const node = this.follow(expression);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isPrefixUnaryExpression(node) && /^-[\d.]+$/.test(node.getText())) return Number(node.getText());
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (!ts.isArrayLiteralExpression(node)) return UNKNOWN;
    const items = node.elements.map((item) => this.valueOf(item));
    return items.includes(UNKNOWN) ? UNKNOWN : items;
  }
}

/** What an import or a re-export names. The name is `*` for a namespace. */
export function importOf(
  node: Node | undefined,
): { specifier: Node & { text: string }; name: string } | undefined {
  const statement = ts.findAncestor(
    node,
    (each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each),
  );
  const specifier = (statement as { moduleSpecifier?: Node } | undefined)?.moduleSpecifier;
  if (!node || !specifier || !ts.isStringLiteral(specifier)) return undefined;
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node))
    return { specifier, name: (node.propertyName ?? node.name).text };
  return { specifier, name: ts.isImportClause(node) ? 'default' : '*' };
}

function isStatic(declaration: Declaration): boolean {
  if (!ts.isVariableDeclaration(declaration) && !ts.isPropertyAssignment(declaration))
    return [ts.isEnumDeclaration, ts.isClassLike, ts.isModuleDeclaration, ts.isSourceFile].some((test) =>
      test(declaration),
    );
  return !!declaration.initializer && ts.isObjectLiteralExpression(bare(declaration.initializer));
}
