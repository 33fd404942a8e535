import * as validator from 'class-validator';
import { DefinitionError, when, type Rule, type RuleSpec } from 'entt-models';
import { ruleOriginOf } from '../../origins';
import { recordsOf, validatorsOf, type Arguments } from '../../records';
import { whenAll, type Decorator, type Loose, type Problem } from '../../shared';
import { wordingOf, wordingOfRule } from '../../wording';
import { NO_SERVICES } from '../foreign/asking';
import { storage } from '../peers/validator';
import { checkOf, layerOf, type kindOf, type Layer } from './shape';

// One rule of a model as decorators of class-validator.

export interface Options {
  readonly groups?: readonly string[] | undefined;
  readonly each?: boolean | undefined;
  readonly message?: string | undefined;
}

/** What is known of the value where a rule stands. */
export interface Place {
  readonly options: Options;
  readonly whole: ReturnType<typeof kindOf>;
  readonly item: ReturnType<typeof kindOf>;
  /** A condition on the field skips null and undefined already. */
  readonly isOptional: boolean;
}

/** One of the package's own decorators. Its options come last, wherever that is in this version. */
export function named(name: string, args: readonly unknown[], options: Options): Decorator {
  const make: Loose = (validator as Loose)[name];
  if (!make) throw new DefinitionError(`This version of class-validator has no ${name}`);
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value));
  // A parameter with a default, as the first of `IsNumber` has, ends the count.
  const length = make.length ? make.length - 1 : args.length;
  return make(...Array.from({ length }, (_, at) => args[at]), given);
}

export function typeCheckOf(layer: Layer, options: Options): Decorator[] {
  const [name, ...args] = checkOf(layer) ?? [];
  return name && !layer.isImplied ? [named(name, args, options)] : [];
}

/** The built-in rules that the command writes for a decorator, by the kind of value and the name in their wording. */
const TWINS: Record<string, Partial<Record<string, string>>> = {
  string: { minLength: 'MinLength', maxLength: 'MaxLength' },
  list: { minLength: 'ArrayMinSize', maxLength: 'ArrayMaxSize' },
  number: { min: 'Min', max: 'Max', isPositive: 'IsPositive', isNegative: 'IsNegative' },
};

export function decoratorsOf(spec: unknown, place: Place): Decorator[] {
  const rule = spec as Rule;
  const { name, args = [], message, each, decorator, type, rules = [], groups, ifGiven } = ruleOriginOf(spec);
  const options = { ...place.options, message, each: each ?? place.options.each };
  const inside = (inner: readonly unknown[], own: Options): Decorator[] =>
    inner.flatMap((one) => decoratorsOf(one, { ...place, options: { ...place.options, ...own } }));
  if (decorator) return [decorator];
  if (groups) return inside(rules, { groups: groups.length ? groups : undefined });
  if (ifGiven && place.isOptional) return inside(rules, {});
  if (rule.itemRules && place.item && !options.each) return inside(rule.itemRules, { each: true });
  if (type && checkOf(layerOf(type))) return typeCheckOf(layerOf(type), options);
  if (name && name in validator) return [named(name, args, options)];

  const wording = wordingOfRule(rule);
  const twin =
    wording?.name === 'isDefined' ? 'IsDefined' : TWINS[kindAt(place) ?? '']?.[wording?.name ?? ''];
  if (!twin) return [asConstraint(rule, place)];
  return [
    named(twin, [wording!.argument], { ...options, message: wording!.isOwn ? wording!.text : undefined }),
  ];
}

function kindAt({ options, whole, item }: Place): Place['whole'] {
  return options.each ? item : whole;
}

/** Any rule as a constraint that runs it. */
export function asConstraint(spec: RuleSpec, place: Place): Decorator {
  const { options } = place;
  const rule = when(() => true, spec);
  const wording = wordingOfRule(spec as Rule);
  const kind = kindAt(place);
  const found = new WeakMap<object, Problem>();
  const validate = (value: unknown, { object, property }: Arguments): boolean | Promise<boolean> => {
    // A model's rules never see a value of another type. class-validator's refuse it.
    if (kind && (kind === 'list' ? !Array.isArray(value) : typeof value !== kind) && !rule.always)
      return !wording;
    const scope = {
      instance: object,
      field: property,
      context: undefined,
      services: NO_SERVICES,
      issueLimit: 1,
    };
    return whenAll([rule.run(value, { ...scope, onAsync: 'await' })], ([problems]) => {
      if (problems!.length) found.set(object, problems![0]!);
      return !problems!.length;
    });
  };
  const defaultMessage = ({ object }: Arguments): string => {
    const problem = found.get(object);
    const { text, isOwn } = wording ?? wordingOf(problem!);
    const inside = problem?.path?.map((key) => `.${key}`).join('') ?? '';
    return (options.each && !isOwn ? 'each value in ' : '') + text.replace('$property', `$&${inside}`);
  };
  const constraints = wording?.name === 'matches' ? [expressionOf(String(wording.argument))] : undefined;
  const { isAsync: async } = spec as Rule;
  return registering(
    { name: wording?.name ?? 'rule', constraints, async, validator: { validate, defaultMessage } },
    options,
  );
}

/** `ValidateBy`, which does not pass `async` on. */
function registering(definition: object, options: object): Decorator {
  return ({ constructor: target }, propertyName) =>
    validator.registerDecorator({ ...(definition as Loose), target, propertyName, options });
}

/** For the readers that describe a class. The rule has the flags. */
function expressionOf(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch {
    return new RegExp(source, 'u');
  }
}

/** The same check, which passes some values unasked. */
export function skipping(decorator: Decorator, skips: (value: unknown) => boolean): Decorator {
  return (prototype, property) => {
    for (const record of recordsOf(decorator, property)) {
      const [own] = validatorsOf(record);
      if (!own) {
        storage.addValidationMetadata({ ...record, target: prototype.constructor });
        continue;
      }
      const validate = (value: unknown, args: Arguments): unknown =>
        skips(args.value) || own.instance.validate(value, args);
      const defaultMessage = (args: Arguments): string => own.instance.defaultMessage?.(args) ?? '';
      const { constraints, groups, each, message } = record;
      const definition = {
        name: own.name,
        async: own.async,
        constraints,
        validator: { validate, defaultMessage },
      };
      registering(definition, { groups, each, message })(prototype, property);
    }
  };
}
