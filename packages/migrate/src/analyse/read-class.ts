import type { ClassElement, Expression, Node } from 'typescript';
import { attempt, Obstacle, refuse } from '../failure';
import type { Symbols } from '../project/symbols';
import { bare, decoratorsOf, heritageOf, ts } from '../project/typescript';
import { MAPPED_TYPES } from './catalogue';
import { calleeOf, marksOf, type Mark } from './decorators';
import { MAPPER, type Base, type Dto } from './dto';

/** Finds the classes of the project that some code refers to. */
interface ClassFinder {
  at(node: Node): Dto | undefined;
  within(node: Node | undefined): Dto[];
  madeBy(call: Node): Dto | undefined;
}

/** Fills in the fields, the base and the parents of a class, and what stands in the way of converting it. */
export function readClass(dto: Dto, classes: ClassFinder, symbols: Symbols): void {
  const guard = (work: () => void): void => {
    const outcome = attempt(work);
    if (outcome instanceof Obstacle) dto.obstacles.push(outcome);
  };
  const heritage = heritageOf(dto.node);
  if (heritage) {
    // Through a variable or a mixin too, so that what cannot be converted holds its sources back.
    dto.parents.push(
      ...new Set(
        [...classes.within(heritage), ...classes.within(definitionOf(heritage, symbols))].filter(
          (each) => each !== dto,
        ),
      ),
    );
    guard(() => (dto.base = baseOf(heritage, classes, symbols)));
  }
  for (const decorator of decoratorsOf(dto.node)) {
    guard(() => {
      const { module } = symbols.originOf(calleeOf(decorator));
      if (
        module &&
        /^(class-|entt-models|type-graphql|@nestjs\/graphql)/.test(module) &&
        marksOf(decorator, symbols).length
      )
        refuse(decorator, `${decorator.getText()} on a whole class has no counterpart`);
    });
  }
  for (const member of dto.node.members) guard(() => readMember(dto, member, symbols));
}

function definitionOf(heritage: Expression, symbols: Symbols): Node | undefined {
  const node = symbols.follow(calleeOf({ expression: heritage }));
  return ts.isIdentifier(node) ? undefined : node;
}

function readMember(dto: Dto, node: ClassElement, symbols: Symbols): void {
  if (
    ts.isConstructorDeclaration(node) &&
    node.parameters.some((each) => ts.isParameterPropertyDeclaration(each, node))
  )
    refuse(node, 'its constructor declares fields');
  const marks = decoratorsOf(node).flatMap((decorator) => marksOf(decorator, symbols));
  const isStatic = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static;
  const key =
    node.name &&
    (ts.isComputedPropertyName(node.name)
      ? symbols.valueOf(node.name.expression)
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

function baseOf(expression: Expression, classes: ClassFinder, symbols: Symbols): Base {
  const node = bare(expression);
  const dto = classes.at(node) ?? classes.madeBy(node);
  if (dto) return { dto, node };
  const mapper = ts.isCallExpression(node) && symbols.exportOf(node.expression, MAPPED_TYPES);
  if (!mapper || !MAPPER.test(mapper))
    refuse(node, `it extends ${calleeOf({ expression: node }).getText()}, whose fields are not known`);
  const sources = mapper === 'IntersectionType' ? [...node.arguments] : node.arguments.slice(0, 1);
  const keys = /Pick|Omit/.test(mapper) ? symbols.valueOf(node.arguments[1]) : [];
  if (!Array.isArray(keys)) refuse(node, `the keys of ${mapper} are only known at run time`);
  return { mapper, node, sources: sources.map((source) => baseOf(source, classes, symbols)), keys };
}
