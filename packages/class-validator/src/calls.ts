import { cast, DefinitionError, isModel, issuesOf, validateAsync, type Issue } from 'entt-models';
import { issuesIn } from './rules';
import type { Class, Loose } from './shared';

/** Has the members of class-validator's `ValidationError`. */
class FieldError {
  readonly value: unknown;
  readonly children: FieldError[] = [];
  constraints?: Record<string, string>;

  constructor(
    readonly target: Loose,
    readonly property: string,
  ) {
    this.value = target?.[property];
  }

  toString(): string {
    const own = Object.values(this.constraints ?? {}).map((message) => `${this.property}: ${message}\n`);
    return [...own, ...this.children.map((child) => `${this.property}.${child}`)].join('');
  }
}

function errorsOf(instance: object, issues: readonly Issue[]): FieldError[] {
  const root = new FieldError({ instance }, 'instance');
  for (const { path, code, message } of issues) {
    // An issue of the whole model gets an error too, under no name.
    const error = (path.length ? path : ['']).map(String).reduce((parent, property) => {
      const known = parent.children.find((child) => child.property === property);
      return known ?? parent.children[parent.children.push(new FieldError(parent.value, property)) - 1]!;
    }, root);
    error.constraints = { ...error.constraints, [code]: message };
  }
  return root.children;
}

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
 */
export function withModels<Original extends (...args: Loose[]) => unknown>(
  named: Record<string, Original>,
): Original {
  const [name = '', original] = Object.entries(named)[0] ?? [];
  const forModel = FOR_MODELS[name];
  if (!forModel || !original)
    throw new DefinitionError(`withModels takes one of { ${Object.keys(FOR_MODELS).join(', ')} }`);
  // The cast: each function for models gives what its original does.
  return ((...args) => (isModel(args[0]) ? forModel(args[0], args[1]) : original(...args))) as Original;
}
