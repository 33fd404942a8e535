// What makes the production build of the core's source.
import ts from 'typescript';
import { sentencesIn } from './sentences';

const { factory } = ts;

/** No source may use this name. */
const CODED = '$coded';

/**
 * Turns `HAS_ALL_CHECKS` off, and replaces each sentence that is in the list with a call of `coded`, which it imports
 * from `helper`. A sentence that is not listed yet keeps its words.
 */
export function forProduction(list: readonly string[], helper: string): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const listed = sentencesIn(file).filter(({ text }) => list.includes(text));
    const visit = (node: ts.Node): ts.Node => {
      if (ts.isVariableDeclaration(node) && ts.isIdentifier(node.name) && node.name.text === 'HAS_ALL_CHECKS')
        return factory.updateVariableDeclaration(
          node,
          node.name,
          undefined,
          node.type,
          factory.createFalse(),
        );
      const sentence = listed.find((each) => each.node === node);
      if (!sentence) return ts.visitEachChild(node, visit, context);
      return factory.createCallExpression(factory.createIdentifier(CODED), undefined, [
        factory.createNumericLiteral(list.indexOf(sentence.text) + 1),
        ...sentence.values.map((value) => visit(value) as ts.Expression),
      ]);
    };
    const result = ts.visitEachChild(file, visit, context);
    return listed.length
      ? factory.updateSourceFile(result, [...result.statements, importOf(helper)])
      : result;
  };
}

function importOf(helper: string): ts.ImportDeclaration {
  const names = [factory.createIdentifier('coded'), factory.createIdentifier(CODED)] as const;
  const imports = factory.createNamedImports([factory.createImportSpecifier(false, ...names)]);
  return factory.createImportDeclaration(
    undefined,
    factory.createImportClause(undefined, undefined, imports),
    factory.createStringLiteral(helper),
  );
}
