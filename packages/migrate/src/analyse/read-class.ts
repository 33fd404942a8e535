import type { CallExpression, ClassElement, Expression, Node } from 'typescript';
import { attempt, Obstacle } from '../failure';
import type { Symbols } from '../project/symbols';
import { bare, decoratorsOf, heritageOf, ts } from '../project/typescript';
import { MAPPED_TYPES, TRANSFORMER } from './catalogue';
import { calleeOf, marksOf, wrappedIn } from './decorators';
import { isModel, MAPPER, type Base, type Dto, type Field } from './dto';

/** Finds the classes of the project that some code refers to. */
interface ClassFinder {
  at(node: Node): Dto | undefined;
  within(node: Node | undefined): Dto[];
  madeBy(call: Node): Dto | undefined;
}

/** Fills in the fields, the base and the parents of a class, and what stands in the way of converting it. */
export function readClass(dto: Dto, classes: ClassFinder, symbols: Symbols): void {
  const heritage = heritageOf(dto.node);
  if (heritage) {
    // Through a variable or a mixin too.
    const named = [...classes.within(heritage), ...classes.within(definitionOf(heritage, symbols))];
    dto.parents.push(...new Set(named.filter((each) => each !== dto)));
    dto.base = baseOf(heritage, classes, symbols);
  }
  for (const decorator of decoratorsOf(dto.node)) {
    const { module, name } = symbols.originOf(calleeOf(decorator));
    if (module !== TRANSFORMER || name !== 'Exclude') continue;
    if (decorator.getText().endsWith('()')) dto.exclusion = decorator;
    else
      dto.obstacles.push({
        node: decorator,
        text: '@Exclude with options on a whole class has no counterpart',
      });
  }
  for (const member of dto.node.members) readMember(dto, member, symbols);
}

function definitionOf(heritage: Expression, symbols: Symbols): Node | undefined {
  const node = symbols.follow(calleeOf({ expression: heritage }));
  return ts.isIdentifier(node) ? undefined : node;
}

function readMember(dto: Dto, node: ClassElement, symbols: Symbols): void {
  const read = attempt(() => decoratorsOf(node).flatMap((decorator) => marksOf(decorator, symbols)));
  if (read instanceof Obstacle) dto.obstacles.push(read);
  const marks = read instanceof Obstacle ? [] : read;
  const isMarked = marks.some(({ library }) => library !== 'other');
  const key =
    node.name &&
    (ts.isComputedPropertyName(node.name)
      ? symbols.valueOf(node.name.expression)
      : ts.isPrivateIdentifier(node.name) || node.name.text);
  const isField = ts.isPropertyDeclaration(node)
    ? isMarked || !node.initializer || !ts.isFunctionLike(node.initializer)
    : ts.isGetAccessor(node) && isMarked;
  const isStatic = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static;
  if (isField && !isStatic && typeof key === 'string') {
    const isOpaque = read instanceof Obstacle || (isModel(dto) && decoratorsOf(node).length > 0);
    dto.fields.push({ name: key, node: node as Field['node'], marks, isOpaque });
  } else if (isMarked) {
    dto.obstacles.push({
      node,
      text: `${node.name?.getText()} has rules or transforms, and ${
        isField && !isStatic ? 'its name is only known at run time' : 'is neither a field nor a getter'
      }`,
    });
  }
}

function baseOf(expression: Expression, classes: ClassFinder, symbols: Symbols): Base {
  const node = bare(expression);
  const mapper = ts.isCallExpression(node) && mapperOf(node, symbols);
  if (!mapper) return { dto: classes.at(node) ?? classes.madeBy(node), node };
  const sources = mapper === 'IntersectionType' ? [...node.arguments] : node.arguments.slice(0, 1);
  const keys = /Pick|Omit/.test(mapper) ? symbols.valueOf(node.arguments[1]) : [];
  return {
    mapper,
    node,
    sources: sources.map((source) => baseOf(source, classes, symbols)),
    keys: Array.isArray(keys) ? keys : undefined,
  };
}

/** The mapped type that a call uses, with or without `withModels` around it. */
export function mapperOf({ expression }: CallExpression, symbols: Symbols): string | undefined {
  const name = symbols.exportOf(expression, MAPPED_TYPES) ?? wrappedIn(expression, symbols);
  return name && MAPPER.test(name) ? name : undefined;
}
