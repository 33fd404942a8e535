import { registerDecorator } from 'class-validator';
import { DefinitionError, issuesOf, schemaOf, validateAsync, type Issue } from 'entt-models';
import { recordsOf, type Arguments, type Recorded, type Storage } from '../../records';
import { issuesIn } from '../../rules';
import { hide, remember, type Class, type Decorator, type Loose } from '../../shared';
import { wordingOf } from '../../wording';
import { NO_SERVICES, whileAsked } from '../foreign/asking';
import { originalOf } from '../foreign/model-of';
import { storage, type ValidatorOptions } from '../peers/validator';
import { contextsFor, isNarrow } from './contexts';
import { refuseDescribing, refuseListing } from './describing';
import { assertMappable, copiedTo, isOverruled, isWritten, writerOf, writtenFieldsOf } from './fields';
import { loadsInto } from './loads';
import { publish } from './wire';

// What class-validator gets for a model that was declared by hand. An object is checked once, by the model, and each
// field takes its part of that.

type Lookup = Storage['getTargetValidationMetadatas'];

/** The property that has the issues of no field. */
const REST = '';

/** Makes class-validator ask the models that it is given. */
export function answerValidator(): void {
  // A test runner that resets its modules leaves the storage in place.
  const theirs: Lookup = (storage as Loose)['~lookup'] ?? storage.getTargetValidationMetadatas;
  hide(storage, '~lookup', theirs);
  refuseListing();
  storage.getTargetValidationMetadatas = (asked, ...rest) => {
    const type = originalOf(asked);
    const found = theirs.call(storage, type, ...rest);
    const copied = copiedTo(type);
    if (!isWritten(type) && !copied.length) return found;
    const others = found.filter(
      (record) => !record['~source'] && !isOverruled(record.target, record.propertyName, type),
    );
    const [schema, always, strictGroups, groups] = rest;
    // Who gives no groups is looking at the decorators, and checks nothing.
    if (schema === '' && rest.length === 3) return refuseDescribing(others, type);
    // A mapped type, which goes on to copy the entries of class-transformer.
    if (schema === null) publish(type);

    const questions = new Map<Class, Question>();
    const ask = (source: Class, name: string, target: Class): Recorded[] =>
      recordsFor(
        remember(
          questions,
          source,
          () => new Question(source, { always, strictGroups, groups }, schema === ''),
        ),
        name,
        target,
      );
    const own = isWritten(type) ? [...writtenFieldsOf(type).map(([name]) => name), REST] : [];
    return [
      ...copied
        .filter(({ propertyName }) => !own.includes(propertyName))
        .flatMap((record) => ask(record['~source']!, record.propertyName, record.target)),
      ...own.flatMap((name) => ask(type, name, type)),
      ...others,
    ];
  };
}

const TEMPLATES = [false, true].map((async) => {
  const questionIn = ({ constraints }: Arguments): Question => constraints![0];
  const validate = (_: unknown, args: Arguments): unknown =>
    async ? questionIn(args).passesLater(args) : questionIn(args).passes(args);
  const defaultMessage = (args: Arguments): string => questionIn(args).messageFor(args, async);
  const definition: Loose = { name: 'model', async, validator: { validate, defaultMessage } };
  // `ValidateBy` does not pass `async` on.
  const decorator: Decorator = ({ constructor: target }, propertyName) =>
    registerDecorator({ ...definition, target, propertyName });
  return { ...recordsOf(decorator, REST)[0]!, '~async': async };
});

/** They have the type of `@IsDefined()`, which no option of a call skips. */
function recordsFor(question: Question, propertyName: string, target: Class): Recorded[] {
  const own = { type: 'isDefined', target, propertyName, constraints: [question], always: true };
  return TEMPLATES.map((template) => ({
    ...template,
    ...own,
    '~model': 'written',
    '~source': question.model,
  }));
}

interface Verdict {
  readonly model: Class;
  readonly subject: object;
  readonly contexts: readonly (string | undefined)[];
  readonly issues: readonly Issue[];
  /** Some async rule was left out. */
  readonly isPartial: boolean;
  /** The fields that class-validator has asked about. A condition may keep it from others. */
  readonly asked: Set<unknown>;
  pending?: Promise<unknown>;
  later?: readonly Issue[];
}

/** By object, the verdict at which `accelerate` stopped. class-validator then goes on, without asking again. */
const interrupted = new WeakMap<object, Verdict>();

/** One call's question to one model. */
class Question {
  private readonly verdicts = new WeakMap<object, Verdict>();

  constructor(
    readonly model: Class,
    private readonly options: ValidatorOptions,
    private readonly isAccelerated: boolean,
  ) {}

  passes(args: Arguments): boolean {
    const verdict = this.verdictOn(args.object);
    verdict.asked.add(args.property);
    const passes = !this.issuesFor(args, false).length;
    if (this.isAccelerated && (!passes || verdict.isPartial)) interrupted.set(args.object, verdict);
    return passes;
  }

  passesLater(args: Arguments): boolean | Promise<boolean> {
    const verdict = this.verdictOn(args.object);
    const { subject, contexts, isPartial } = verdict;
    if (!isPartial) return true;
    const check = (context: string | undefined): Promise<Issue[]> =>
      whileAsked(subject, this.options, () =>
        validateAsync(subject, { context, services: NO_SERVICES }),
      ).then(() => [], issuesIn);
    verdict.pending ??= Promise.all(contexts.map(check)).then((lists) => (verdict.later = lists.flat()));
    return verdict.pending.then(() => !this.issuesFor(args, true).length);
  }

  messageFor(args: Arguments, isLater: boolean): string {
    return [...new Set(this.issuesFor(args, isLater).map(messageOf))].join(', ');
  }

  private issuesFor({ object, property }: Arguments, isLater: boolean): Issue[] {
    const { issues, later, asked } = this.verdictOn(object);
    return (isLater ? later! : issues).filter(({ path: [first] }) => {
      if (property !== REST) return first === property;
      const isTheirs = schemaOf(this.model).fields.some(
        ({ name }) => name === first && !writerOf(this.model, name),
      );
      return !isTheirs && !(first !== REST && asked.has(first));
    });
  }

  private verdictOn(object: object): Verdict {
    return remember(this.verdicts, object, () => {
      const earlier = interrupted.get(object);
      return earlier?.model === this.model && interrupted.delete(object) ? earlier : this.judge(object);
    });
  }

  private judge(object: Loose): Verdict {
    const { model, options } = this;
    const named = contextsFor(model, options.groups);
    const contexts = named.length ? named : [undefined];
    const subject = this.subjectFor(object);
    const check = (skipAsync: boolean): Issue[] =>
      contexts.flatMap((context) =>
        whileAsked(subject, options, () => issuesOf(subject, { context, skipAsync, services: NO_SERVICES })),
      );
    const known = this.issuesOfLoad(object, named);
    const verdict = { model, subject, contexts, asked: new Set() };
    try {
      return { ...verdict, issues: [...known, ...check(false)], isPartial: false };
    } catch (error) {
      // That is how a model says that it has an async rule. Any other mistake is thrown again.
      if (!(error instanceof DefinitionError)) throw error;
      return { ...verdict, issues: [...known, ...check(true)], isPartial: true };
    }
  }

  /** A mapped type has the records of a model without being one. */
  private subjectFor(object: Loose): object {
    const { model } = this;
    if (object instanceof model) return object;
    if (object.constructor !== model) assertMappable(model);
    const copy: Loose = Object.create(model.prototype);
    for (const { name, computed } of schemaOf(model).fields)
      if (!computed) Object.defineProperty(copy, name, { value: object[name], enumerable: true });
    return copy;
  }

  private issuesOfLoad(object: Loose, contexts: readonly string[]): readonly Issue[] {
    const { model } = this;
    // Nest stands such an object in for a body that is a list or a single value.
    if (object.constructor === model && !(object instanceof model))
      return [{ code: 'wrongType', message: 'must be an object', path: [], wirePath: ['value'], params: {} }];
    const load = loadsInto(object).get(model);
    const narrow = load && contexts.find((context) => context !== load.context && isNarrow(model, context));
    if (narrow)
      throw new DefinitionError(
        `${model.name} was loaded with fields that the context ${narrow} leaves unchecked. ` +
          `Give class-transformer the same group, as in transformOptions: { groups: ['${narrow}'] }`,
      );
    const isCurrent = ({ path: [first] }: Issue): boolean =>
      !writerOf(model, String(first)) || Object.is(object[first!], load!.values[first!]);
    return load?.issues.filter(isCurrent) ?? [];
  }
}

/** As Nest does, it puts the path of what holds a field before a message of the app's own. */
function messageOf(issue: Issue): string {
  const { wirePath } = issue;
  const { text, isOwn } = wordingOf(issue);
  if (isOwn) return [...wirePath.slice(0, -1), text].join('.');
  return text.replace('$property', () => wirePath.join('.')).trim();
}
