import type { ClassLikeDeclaration, Expression, Node, SignatureDeclaration } from 'typescript';
import type { Arguments, Symbols } from '../project/symbols';
import { findAll, heritageOf, ts } from '../project/typescript';
import { BRIDGE, VALIDATOR } from './catalogue';
import { packageUsesOf } from './decorators';
import { readSettings, unreadable, type Settings } from './settings';

/** Reads the pipes that an app names. */
export class Pipes {
  /** `assumed` stands in for options that cannot be read. */
  constructor(
    private readonly symbols: Symbols,
    private readonly assumed: Settings | undefined,
  ) {}

  /** The settings of each pipe that runs class-validator in an expression: a pipe, a list, or a call that makes or uses one. */
  settingsIn(expression: Expression, given?: Arguments): Settings[] {
    const { symbols } = this;
    const node = symbols.follow(ts.isSpreadElement(expression) ? expression.expression : expression);
    if (ts.isArrayLiteralExpression(node))
      return node.elements.flatMap((each) => this.settingsIn(each, given));
    const args = (ts.isCallOrNewExpression(node) && node.arguments) || [];
    const callee = ts.isCallOrNewExpression(node) ? node.expression : node;
    const { module, name = '', declaration } = symbols.originOf(callee);
    if (this.isValidationPipe(callee)) return [this.read(node, args[0], given)];
    if (symbols.exportOf(callee, '@nestjs/common') === 'ParseArrayPipe')
      return [this.read(node, args[0], given)].filter(({ subject }) => subject);
    if (module === BRIDGE || /^(UsePipes|applyDecorators)$/.test(name))
      return args.flatMap((each) => this.settingsIn(each, given));
    if (declaration && ts.isClassLike(declaration)) return this.settingsOfClass(declaration, node, args);

    const factory = ts.isExpression(callee) ? symbols.follow(callee) : callee;
    if (!ts.isFunctionLike(factory)) return [];
    const made = findAll(factory, ts.isNewExpression).flatMap((each) =>
      this.settingsIn(each, argumentsOf(factory, args)),
    );
    const isHidden =
      !made.length && packageUsesOf(factory, symbols).some((use) => use.name?.endsWith('ValidationPipe'));
    return isHidden ? [this.assumed ?? unreadable(node)] : made;
  }

  private isValidationPipe(type: Node): boolean {
    return /^(I18n)?ValidationPipe$/.test(
      this.symbols.exportOf(type, /^(@nestjs\/common|nestjs-i18n)/) ?? '',
    );
  }

  private read(node: Node, options: Expression | undefined, given: Arguments | undefined): Settings {
    const settings = readSettings(node, [options], this.symbols, given);
    return settings.doubt && this.assumed ? this.assumed : settings;
  }

  private settingsOfClass(pipe: ClassLikeDeclaration, node: Node, args: readonly Expression[]): Settings[] {
    const parent = heritageOf(pipe);
    const constructor = pipe.members.find(ts.isConstructorDeclaration);
    const overrides = pipe.members.some(({ name }) =>
      /^(transform|validate|toValidate)$/.test(name?.getText() ?? ''),
    );
    if (parent && this.isValidationPipe(parent)) {
      const call = findAll(pipe, ts.isCallExpression).find(
        ({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword,
      );
      const settings = this.read(
        node,
        call ? call.arguments[0] : args[0],
        constructor && argumentsOf(constructor, args),
      );
      return [
        overrides ? { ...settings, doubt: { node: pipe, option: 'a pipe with code of its own' } } : settings,
      ];
    }
    const validates = packageUsesOf(pipe, this.symbols).some(
      ({ module, name = '' }) =>
        name === 'ValidationPipe' || (module === VALIDATOR && name.startsWith('validate')),
    );
    return validates || (parent && this.settingsIn(parent).length) ? [this.assumed ?? unreadable(node)] : [];
  }
}

function argumentsOf({ parameters }: SignatureDeclaration, args: readonly Expression[]): Arguments {
  return new Map(parameters.map((parameter, at) => [parameter, args[at] ?? parameter.initializer]));
}
