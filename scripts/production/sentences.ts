// Finds the sentences that the source gives to `misuse` and to `DefinitionError`.
import ts from 'typescript';

export interface Sentence {
  /** The expression that makes it. */
  readonly node: ts.Expression;
  /** Its words, with `{1}`, `{2}` and so on for its values. */
  readonly text: string;
  readonly values: readonly ts.Expression[];
}

/** In the order of the source. A message with no words of its own, such as one that is passed on, is no sentence. */
export function sentencesIn(file: ts.SourceFile): Sentence[] {
  const found: Sentence[] = [];
  (function visit(node: ts.Node): void {
    const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
    if (isCall && ts.isIdentifier(node.expression) && /^(misuse|DefinitionError)$/.test(node.expression.text))
      found.push(...(node.arguments?.slice(0, 1).flatMap(choicesOf).map(toSentence) ?? []));
    ts.forEachChild(node, visit);
  })(file);
  return found.filter(({ text }) => /[a-z]/i.test(text));
}

function choicesOf(message: ts.Expression): ts.Expression[] {
  if (ts.isParenthesizedExpression(message)) return choicesOf(message.expression);
  return ts.isConditionalExpression(message)
    ? [message.whenTrue, message.whenFalse].flatMap(choicesOf)
    : [message];
}

function toSentence(node: ts.Expression): Sentence {
  const values: ts.Expression[] = [];
  const text = piecesOf(node)
    .map((piece) => (typeof piece === 'string' ? piece : `{${values.push(piece)}}`))
    .join('');
  return { node, text, values };
}

/** The words and the values of an expression, in order. */
function piecesOf(node: ts.Expression): (string | ts.Expression)[] {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node))
    return [node.head.text, ...node.templateSpans.flatMap((span) => [span.expression, span.literal.text])];
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    const pieces = [node.left, node.right].flatMap(piecesOf);
    // With no text on either side, it may be a sum.
    if (pieces.some((piece) => typeof piece === 'string')) return pieces;
  }
  return [node];
}
