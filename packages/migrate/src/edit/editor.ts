import { dirname, relative } from 'node:path';
import type { Decorator, Identifier, Node, SourceFile } from 'typescript';
import { refuse } from '../failure';
import { importOf, type Symbols } from '../project/symbols';
import { decoratorsOf, findAll, isReference, ts } from '../project/typescript';
import { Imports } from './imports';
import { lineEndOf, removal, type Edit } from './text';

/** Makes the text and the edits for one file. It keeps no edit, so a class that is given up leaves no trace. */
export class Editor {
  readonly imports: Imports;

  constructor(
    readonly file: SourceFile,
    private readonly symbols: Symbols,
  ) {
    this.imports = new Imports(file);
  }

  core(name: string): string {
    return this.imports.nameFor('entt-models', name);
  }

  helper(name: string): string {
    return this.imports.nameFor('entt-models/class-validator', name);
  }

  bridge(name: string): string {
    return this.imports.nameFor('entt-models/bridge', name);
  }

  quote(text: string): string {
    const escaped = JSON.stringify(text);
    return this.imports.quote === '"' || /['"]/.test(text) ? escaped : `'${escaped.slice(1, -1)}'`;
  }

  /** The source of a node, as this file has to spell it. What another file's code names is imported. */
  copy(node: Node): string {
    const source = node.getSourceFile();
    if (source === this.file) return node.getText();
    let text = node.getText();
    for (const name of findAll(node, isReference).reverse()) {
      const local = this.reach(name, node);
      const spelt =
        local !== name.text && ts.isShorthandPropertyAssignment(name.parent)
          ? `${name.text}: ${local}`
          : local;
      text =
        text.slice(0, name.getStart() - node.getStart()) + spelt + text.slice(name.end - node.getStart());
    }
    return text.replace(/\r\n?|\n/g, lineEndOf(this.file.text));
  }

  private reach(name: Identifier, within: Node): string {
    const source = name.getSourceFile();
    const binding = this.symbols.bindingOf(name)?.declarations?.[0];
    if (binding?.getSourceFile() !== source || ts.findAncestor(binding, (each) => each === within))
      return name.text;
    const { declaration } = this.symbols.originOf(name);
    if (declaration?.getSourceFile() === this.file)
      return (ts.getNameOfDeclaration(declaration) ?? name).getText();
    const known =
      declaration &&
      this.imports.bindings.find(
        (each) =>
          this.symbols.originOf(each).declaration === declaration &&
          !ts.isTypeOnlyImportDeclaration(each.parent),
      );
    if (known) return known.text;

    const isType = !!ts.findAncestor(name, ts.isTypeNode);
    const imported = importOf(binding);
    if (imported) {
      const { text } = imported.specifier;
      const module = text.startsWith('.') ? this.pathTo(`${dirname(source.fileName)}/${text}`) : text;
      return this.imports.nameFor(module, imported.name, name.text, isType);
    }
    const flags = ts.getCombinedModifierFlags(binding);
    if (!(flags & ts.ModifierFlags.Export))
      refuse(name, `${name.text} is needed in another file, and is not exported`);
    const path = source.fileName.replace(/\.([mc]?)tsx?$/, (_, kind: string) =>
      kind || this.imports.usesExtensions ? `.${kind}js` : '',
    );
    return this.imports.nameFor(
      this.pathTo(path),
      flags & ts.ModifierFlags.Default ? 'default' : name.text,
      name.text,
      isType,
    );
  }

  private pathTo(target: string): string {
    const path = relative(dirname(this.file.fileName), target).replaceAll('\\', '/');
    return /^\.\.(\/|$)/.test(path) ? path : `./${path}`;
  }

  replace(node: Node, text: string): Edit {
    return { file: this.file, start: node.getStart(), end: node.end, text };
  }

  insert(position: number, text: string): Edit {
    return { file: this.file, start: position, end: position, text };
  }

  /** Puts decorators before a node: on lines of their own, if the node starts a line. */
  prepend(node: Node, decorators: readonly string[]): Edit {
    const gap = this.gapBefore(node);
    return this.insert(node.getStart(), decorators.map((decorator) => decorator + gap).join(''));
  }

  /** Puts a decorator below those that a class or a field has, where it is applied first. */
  append(node: Node, decorator: string): Edit {
    const last = decoratorsOf(node).at(-1);
    if (!last) return this.prepend(node, [decorator]);
    const comment = /^[ \t]*\/\/.*/.exec(this.file.text.slice(last.end))?.[0] ?? '';
    return this.insert(
      last.end + comment.length,
      (comment
        ? lineEndOf(this.file.text) + this.gapBefore(node).replace(/[\r\n]/g, '')
        : this.gapBefore(last)) + decorator,
    );
  }

  /** Puts new decorators in the place of the first old one. A comment inside an old one is kept. */
  swap(old: readonly Decorator[], decorators: readonly string[]): Edit[] {
    const [first, ...others] = old;
    const gap = this.gapBefore(first!);
    const lost = old
      .flatMap(commentsIn)
      .filter((comment) => !decorators.some((text) => text.includes(comment)));
    const comments = lost
      .map((comment) => comment + (gap === ' ' ? lineEndOf(this.file.text) : gap))
      .join('');
    const isInline = !/^[ \t]*(\/[/*].*)?[\r\n]/.test(this.file.text.slice(first!.end, first!.end + 500));
    return [this.replace(first!, comments + decorators.join(isInline ? ' ' : gap)), ...others.map(removal)];
  }

  private gapBefore(node: Node): string {
    const start = node.getStart();
    const before = this.file.text.slice(
      start - this.file.getLineAndCharacterOfPosition(start).character,
      start,
    );
    return before.trim() ? ' ' : lineEndOf(this.file.text) + before;
  }
}

function commentsIn(root: Node): string[] {
  const { text } = root.getSourceFile();
  if (!/\/[/*]/.test(root.getText())) return [];
  const tokensOf = (node: Node): Node[] =>
    node.getChildCount() ? node.getChildren().flatMap(tokensOf) : [node];
  const ranges = tokensOf(root)
    .filter(({ pos }) => pos > root.getStart())
    .flatMap(({ pos }) => [
      ...(ts.getTrailingCommentRanges(text, pos) ?? []),
      ...(ts.getLeadingCommentRanges(text, pos) ?? []),
    ]);
  return [...new Set(ranges.map(({ pos, end }) => text.slice(pos, end)))];
}
