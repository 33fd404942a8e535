import type { CallExpression, ClassLikeDeclaration, Expression, Node } from 'typescript';
import type { Remark } from '../failure';
import type { Symbols } from '../project/symbols';
import { findAll, heritageOf, resultOf, ts } from '../project/typescript';
import { packageUsesOf } from './decorators';
import { readSettings, settingsFrom, unreadable, type Settings } from './settings';

const REFUSAL_OPTION = /^(exceptionFactory|errorHttpStatusCode|disableErrorMessages)$/;

/** Reads the pipes that an app names. */
export class Pipes {
  readonly remarks: Remark[] = [];

  /** `assumed` stands in for options that cannot be read. */
  constructor(
    private readonly symbols: Symbols,
    private readonly assumed: Settings | undefined,
  ) {}

  /** The settings of a pipe that runs class-validator, and none for any other. */
  settingsIn(expression: Expression): Settings[] {
    const { symbols } = this;
    const node = symbols.follow(ts.isSpreadElement(expression) ? expression.expression : expression);
    if (ts.isArrayLiteralExpression(node))
      return node.elements.flatMap((element) => this.settingsIn(element));
    const source = ts.isCallExpression(node) ? symbols.follow(node.expression) : node;
    const made = resultOf(source);
    if (made && ts.isNewExpression(made)) return this.settingsIn(made);

    const type = ts.isNewExpression(node) ? node.expression : node;
    if (this.isValidationPipe(type))
      return [this.read(node, ts.isNewExpression(node) ? node.arguments?.[0] : undefined)];
    const { declaration } = symbols.originOf(type);
    if (declaration && ts.isClassLike(declaration)) return this.settingsOfClass(declaration, expression);
    const isFactory =
      ts.isFunctionLike(source) &&
      packageUsesOf(source, symbols).some(({ name }) => name?.endsWith('ValidationPipe'));
    return isFactory ? [this.assumed ?? unreadable(node)] : [];
  }

  private isValidationPipe(type: Node): boolean {
    return /^(I18n)?ValidationPipe$/.test(
      this.symbols.exportOf(type, /^(@nestjs\/common|nestjs-i18n)/) ?? '',
    );
  }

  private read(node: Node, options: Expression | undefined): Settings {
    for (const [key, value] of this.symbols.membersOf(options) ?? []) {
      if (REFUSAL_OPTION.test(key))
        this.remarks.push({
          node: value,
          text: 'This option does not reach models. Give EnTTModule.forRoot an exceptionFactory that does the same.',
        });
    }
    const settings = readSettings(node, [options], this.symbols);
    return settings.obstacle && this.assumed ? this.assumed : settings;
  }

  private settingsOfClass(pipe: ClassLikeDeclaration, node: Node): Settings[] {
    const uses = packageUsesOf(pipe, this.symbols);
    const parent = heritageOf(pipe);
    const isValidating = parent
      ? this.settingsIn(parent).length > 0
      : uses.some(({ name }) => name === 'ValidationPipe');
    if (!isValidating) {
      this.remarks.push({
        node,
        text: 'This pipe now runs after a model has been checked, and gets the instance in the place of the raw value.',
      });
      return uses.some(({ module, name }) => module === 'class-validator' && name!.startsWith('validate'))
        ? [this.assumed ?? unreadable(node)]
        : [];
    }
    const isDirect = !!parent && this.isValidationPipe(parent);
    const overridden = pipe.members
      .map(({ name }) => name?.getText() ?? '')
      .filter((name) => /^(transform|validate|toValidate)$/.test(name));
    if (overridden.some((name) => name !== 'transform' || !isDirect))
      return [
        settingsFrom(
          {},
          { node, text: `${pipe.name?.text} takes part in the check, and would not for a model` },
        ),
      ];
    const options =
      superCallIn(pipe)?.arguments[0] ?? (ts.isNewExpression(node) ? node.arguments?.[0] : undefined);
    const settings = isDirect ? this.read(node, options) : (this.assumed ?? unreadable(node));
    return [{ ...settings, override: overridden.length ? pipe : undefined }];
  }
}

export function superCallIn(pipe: Node): CallExpression | undefined {
  return findAll(pipe, ts.isCallExpression).find(
    ({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword,
  );
}
