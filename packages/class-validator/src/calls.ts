import { cast, DefinitionError, isModel, issuesOf, validateAsync } from 'entt-models';
import { errorsOf, type FieldError } from './errors';
import { declareMapped, MAPPERS } from './mapped-fields';
import { issuesIn } from './rules';
import type { Class, Loose } from './shared';

function load(model: Class, plain: unknown): unknown {
  if (Array.isArray(plain)) return plain.map((item) => load(model, item));
  // A copy, because `process.env` is no plain object.
  return typeof plain === 'object' && plain ? cast(model, { ...plain }) : plain;
}

async function validate(instance: object): Promise<FieldError[]> {
  return errorsOf(instance, await validateAsync(instance).then(() => [], issuesIn));
}

const FOR_MODELS: Partial<Record<string, (subject: Loose, plain: unknown) => unknown>> = {
  plainToInstance: load,
  plainToClass: load,
  validate,
  validateSync: (instance) => errorsOf(instance, issuesOf(instance, { skipAsync: true })),
  validateOrReject: (instance) =>
    validate(instance).then((errors) => (errors.length ? Promise.reject(errors) : undefined)),
};

/**
 * Makes `plainToInstance`, `plainToClass`, `validate`, `validateSync` or `validateOrReject` work on models too:
 * `withModels({ validate })(dto)`. A model goes by its own declaration, and not by the options of the call.
 * Around `PartialType`, `PickType`, `OmitType` or `IntersectionType`, it makes the result a model too.
 */
export function withModels<Original extends (...args: Loose[]) => unknown>(
  named: Record<string, Original>,
): Original {
  const [name = '', original] = Object.entries(named)[0] ?? [];
  if (original && MAPPERS.includes(name))
    return ((...args) => declareMapped(name, original(...args) as Class, args)) as Original;
  const forModel = FOR_MODELS[name];
  if (!forModel || !original)
    throw new DefinitionError(
      `withModels takes one of { ${[...Object.keys(FOR_MODELS), ...MAPPERS].join(', ')} }`,
    );
  // The cast: each function for models gives what its original does.
  return ((...args) => (isModel(args[0]) ? forModel(args[0], args[1]) : original(...args))) as Original;
}
