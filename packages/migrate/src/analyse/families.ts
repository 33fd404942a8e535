import { decoratorsOf, ts } from '../project/typescript';
import { VALIDATOR } from './catalogue';
import { isCandidate, uses, type Dto } from './dto';
import { findMisuses, usageOf, type Analysis, type Usage } from './usage';

/** Classes that extend or hold one another, and so are converted together or not at all. */
export interface Family extends Usage {
  readonly members: ReadonlySet<Dto>;
  /** class-transformer still makes instances of it somewhere. */
  readonly keepsTransforms: boolean;
  /** Swagger still reads it through a class that is no model. */
  readonly keepsSwagger: boolean;
}

export function findFamilies(analysis: Analysis): Family[] {
  const { classes, routes } = analysis;
  const links = new Map(classes.all.map((dto) => [dto, new Set<Dto>()]));
  const taken = new Set(routes.parameters.flatMap(({ node }) => classes.inType(node.type)));
  const heldBy = (dto: Dto): Dto[] =>
    dto.node.members.filter(ts.isPropertyDeclaration).flatMap((field) => {
      const marks = dto.fields.find(({ node }) => node === field)?.marks;
      // An ORM's relation to a class is no reason to convert that class.
      if (!decoratorsOf(field).length || marks?.length === 0) return [];
      const typed = (marks ?? [])
        .filter(({ name }) => name === 'Type')
        .flatMap(({ call }) => classes.within(call));
      const documented = marks ? marks.map(({ options }) => options.get('type')) : decoratorsOf(field);
      return [
        ...typed,
        ...[...classes.inType(field.type), ...documented.flatMap((node) => classes.within(node))].filter(
          isCandidate,
        ),
      ];
    });
  const isChecked = (dto: Dto): boolean =>
    (uses(dto, VALIDATOR) || taken.has(dto)) && !uses(dto, 'entt-models');
  const reached = new Set(classes.all.filter(isChecked));
  for (const dto of reached) {
    for (const other of [...dto.parents, ...dto.children, ...heldBy(dto)]) {
      links.get(dto)!.add(other);
      links.get(other)!.add(dto);
      reached.add(other);
    }
  }

  // A class with no rules may hold a model, as long as that keeps the decorators which the holder's libraries read.
  const outsiders = classes.all.filter((dto) => !reached.has(dto) && !uses(dto, 'entt-models'));
  const documented = new Set(outsiders.flatMap(heldBy));
  const transformed = new Set([
    ...analysis.calls.transformed,
    ...outsiders.filter(isCandidate).flatMap(heldBy),
  ]);
  const misuses = findMisuses(analysis);
  const families: Family[] = [];
  for (const dto of classes.all.filter(isCandidate)) {
    if (families.some(({ members }) => members.has(dto))) continue;
    const members = new Set([dto]);
    for (const member of members) links.get(member)!.forEach((other) => members.add(other));
    const isAmong = (set: ReadonlySet<Dto>): boolean => [...members].some((member) => set.has(member));
    families.push({
      members,
      keepsSwagger: isAmong(documented),
      keepsTransforms: isAmong(transformed),
      ...usageOf(members, analysis, misuses),
    });
  }
  return families;
}
