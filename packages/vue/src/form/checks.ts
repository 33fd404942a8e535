import { forForms, type ValidateOptions } from 'entt-models';
import { computed, shallowRef, toRaw, type ComputedRef, type Ref } from 'vue';
import { isEditable, type RawIssue } from './issues';
import { keyOf, isSamePath, startsWith, type Path } from './paths';
import { reachPrivateState } from './private-state';
import { Questions, type Question } from './questions';
import { Tally } from './tally';

// The check of a draft, as a tree of computeds that follows its instances. Each part of the core's check is one, so Vue
// runs a part again when what it read has changed. Only flags go up the tree, and a search comes down where they lead.

type ModelParts = ReturnType<ReturnType<typeof forForms.checkInParts>>;
type FieldParts = ModelParts['fields'][number];
type RulePart = ModelParts['rules'][number];
type Surroundings = Omit<Parameters<RulePart['check']>[1], 'answerTo'>;
type Finding = ReturnType<RulePart['check']>[number];
type Nested = ReturnType<NonNullable<FieldParts['value']>>['nested'][number];
type Location = Pick<Finding, 'path' | 'wirePath'>;

/** A type or a synchronous rule has an issue, which other rules may wait for. */
const FAILED = 1;
const MISTYPED = 2;
const THREW = 4;
// The rest are set only where the person can put things right.
const INVALID = 8;
const REFUSED = 16;
const ASKS = 32;
const WAITS = 64;

const FOR_RULES = FAILED | MISTYPED | THREW;
const ISSUES = INVALID | REFUSED | THREW;

/** What one part has found. */
interface Result {
  readonly flags: number;
  readonly findings: readonly Finding[];
  readonly questions: readonly Question[];
  readonly nested: readonly Nested[];
  readonly error?: unknown;
}

/** It is always these objects, so that nothing runs again for a part that stays clean. */
const CLEAN: Result = { flags: 0, findings: [], questions: [], nested: [] };

const NO_CHILDREN = { result: CLEAN };

/** What the checks of one draft share. */
interface Shared {
  readonly context: string | undefined;
  /** Every part runs again when this changes. */
  readonly round: Readonly<Ref<number>>;
  isStarting(): boolean;
}

/** A walk to the results that concern a path. */
interface Search {
  /** With one of these flags, the results under the path count too. */
  readonly under: number;
  found(result: Result, at: Location): void;
}

/** What is wrong with a draft, as far as its model says. */
export class Checks {
  private readonly root: ComputedRef<InstanceCheck | Result>;
  private readonly starts = shallowRef(0);
  private readonly round = shallowRef(0);
  private isStarting = false;

  constructor(draft: Readonly<Ref<object>>, { context, services }: ValidateOptions) {
    const partsOf = forForms.checkInParts(context, services);
    const shared = { context, round: this.round, isStarting: () => this.isStarting };
    this.root = computed((old) => {
      void this.starts.value;
      // On a server, Vue runs a computed again after any change at all.
      if (old instanceof InstanceCheck && old.instance === draft.value && !this.isStarting) return old;
      try {
        return new InstanceCheck({ instance: draft.value, depth: 0, parts: partsOf(draft.value) }, shared);
      } catch (error) {
        return { ...CLEAN, flags: THREW, error };
      }
    });
    this.start();
  }

  /** Forgets every answer. No async rule is asked about what the draft holds now, until that is edited or asked for. */
  start(): void {
    this.isStarting = true;
    this.starts.value++;
    void this.root.value.flags;
    this.isStarting = false;
  }

  /** Runs all but the async rules again. A rule may read what Vue cannot follow, such as the clock or a service. */
  refresh(): void {
    this.round.value++;
  }

  /** A type or a synchronous rule has an issue. */
  get isInvalid(): boolean {
    return this.has(INVALID);
  }

  /** An async rule has one. */
  get isRefused(): boolean {
    return this.has(REFUSED);
  }

  /** Some field lacks a value of its type. */
  get isIncomplete(): boolean {
    return !!(this.root.value.flags & MISTYPED);
  }

  get hasThrown(): boolean {
    return !!(this.root.value.flags & THREW);
  }

  get isWaiting(): boolean {
    return !!(this.root.value.flags & WAITS);
  }

  /** The issues at a path, and if `isDeep` those under it. Throws what a rule there has thrown. */
  issues(target: Path, isDeep: boolean): RawIssue[] {
    const issues: RawIssue[] = [];
    this.search(target, isDeep ? ISSUES : 0, ({ flags, findings, error }, at) => {
      if (flags & THREW) throw error;
      for (const { code, message, params, ...own } of findings) {
        const path = [...at.path, ...own.path];
        if ((isDeep ? startsWith : isSamePath)(path, target))
          issues.push({ code, path, wirePath: [...at.wirePath, ...own.wirePath], params, message });
      }
    });
    return issues;
  }

  /** The async rules that may report at or under a path. */
  questions(target: Path, which: 'all' | 'waiting'): Question[] {
    const found: Question[] = [];
    this.search(target, which === 'all' ? ASKS : WAITS, ({ questions }) => {
      for (const question of questions) if (which === 'all' || question.isWaiting) found.push(question);
    });
    return found;
  }

  private has(flag: number): boolean {
    // The search throws what the rule did.
    if (this.hasThrown) this.issues([], true);
    return !!(this.root.value.flags & flag);
  }

  private search(target: Path, under: number, found: Search['found']): void {
    const [root, at] = [this.root.value, { path: [], wirePath: [] }];
    if (root instanceof InstanceCheck) root.search(target, at, { under, found });
    else found(root, at);
  }
}

class InstanceCheck implements Surroundings {
  readonly instance: object;
  readonly depth: number;
  private readonly fields: FieldCheck[];
  private readonly rules: RuleCheck[];
  private readonly total: ComputedRef<number>;

  constructor(
    { instance, depth, parts }: Omit<Nested, keyof Location>,
    readonly shared: Shared,
    readonly holder?: InstanceCheck,
  ) {
    this.instance = instance;
    this.depth = depth;
    reachPrivateState(instance);
    this.fields = parts.fields.map((field) => new FieldCheck(field, this));
    this.rules = parts.rules.map((rule) => new RuleCheck(rule, this));
    this.total = computed(() => [...this.fields, ...this.rules].reduce((all, { flags }) => all | flags, 0));
  }

  get flags(): number {
    return this.total.value;
  }

  isMistyped(name?: string): boolean {
    return this.fields.some((field) => (name ?? field.name) === field.name && field.valueFlags & MISTYPED);
  }

  hasFailed(name: string): boolean {
    return this.fields.some((field) => field.name === name && field.flags & FAILED);
  }

  /** `target` starts at the instance, which lies `at`. */
  search(target: Path, at: Location, search: Search): void {
    for (const field of this.fields) {
      if (target.length ? field.name === target[0] : search.under && field.flags & search.under)
        field.search(target, at, search);
    }
    for (const rule of this.rules) rule.search(target, at, search);
  }

  /** Whether a cycle has led back to an instance, which is checked where it was first met. */
  isInside(instance: object): boolean {
    return toRaw(this.instance) === toRaw(instance) || !!this.holder?.isInside(instance);
  }

  /** Runs a part that reports at or under `path`. */
  run(path: Path, check: () => Partial<Result>): Result {
    void this.shared.round.value;
    try {
      const { findings = [], questions = [], nested = [] } = check();
      if (!findings.length && !questions.length && !nested.length) return CLEAN;
      const own = findings.filter((finding) => this.isEditable(finding.path));
      const asked = this.isEditable(path) ? questions : [];
      let flags = (asked.length && ASKS) | (asked.some(({ isWaiting }) => isWaiting) ? WAITS : 0);
      for (const { cause } of findings) flags |= { type: FAILED | MISTYPED, rule: FAILED, answer: 0 }[cause];
      for (const { cause } of own) flags |= cause === 'answer' ? REFUSED : INVALID;
      return { flags, findings: own, questions: asked, nested };
    } catch (error) {
      return { ...CLEAN, flags: THREW, error };
    }
  }

  isEditable(path: Path): boolean {
    return isEditable(this.instance, path, this.shared.context);
  }
}

interface Child extends Location {
  readonly check: InstanceCheck;
}

/** The instances in a field. */
interface Children {
  readonly byPath: ReadonlyMap<string, Child>;
  readonly tally: Tally<Child>;
}

class FieldCheck {
  readonly name: string;
  private readonly own: ComputedRef<{ result: Result; children?: Children }> | undefined;
  private readonly rules: RuleCheck | undefined;

  constructor(
    { name, value, rules }: FieldParts,
    private readonly owner: InstanceCheck,
  ) {
    this.name = name;
    this.rules = rules && new RuleCheck(rules, owner);
    this.own =
      value &&
      computed((old) => {
        const result = owner.run([name], () => value(owner.instance, owner.depth));
        if (result === CLEAN) return NO_CHILDREN;
        return result.nested.length ? { result, children: this.adopt(result, old?.children) } : { result };
      });
  }

  /** Those of its value and of the instances in that, without those of its own rules. */
  get valueFlags(): number {
    const { result = CLEAN, children } = this.own?.value ?? {};
    if (!children) return result.flags;
    return result.flags | (children.tally.flags & (this.owner.isEditable([this.name]) ? ~0 : FOR_RULES));
  }

  get flags(): number {
    return this.valueFlags | (this.rules?.flags ?? 0);
  }

  search(target: Path, at: Location, search: Search): void {
    const { result = CLEAN, children } = this.own?.value ?? {};
    search.found(result, at);
    const enter = ({ check, path, wirePath }: Child): void =>
      check.search(
        target.slice(path.length),
        { path: [...at.path, ...path], wirePath: [...at.wirePath, ...wirePath] },
        this.owner.isEditable([this.name]) ? search : onlyErrors(search),
      );
    const holder = children && childOn(target, children);
    if (holder) enter(holder);
    else if (search.under)
      for (const child of children?.tally.having(search.under) ?? [])
        if (startsWith(child.path, target)) enter(child);
    this.rules?.search(target, at, search);
  }

  /** An instance that the field still holds keeps its check, wherever it has moved. */
  private adopt({ nested }: Result, old: Children | undefined): Children {
    const { owner } = this;
    const checks = new Map<object, InstanceCheck>();
    for (const { check } of old?.byPath.values() ?? []) checks.set(check.instance, check);
    const children = nested
      .filter(({ instance }) => !owner.isInside(instance))
      .map(({ path, wirePath, ...held }) => {
        const check = checks.get(held.instance) ?? new InstanceCheck(held, owner.shared, owner);
        return { path, wirePath, check };
      });
    return {
      byPath: new Map(children.map((child) => [keyOf(child.path), child])),
      tally: new Tally(children, ({ check }) => check.flags),
    };
  }
}

/** The instance that a path leads to, or through. */
function childOn(path: Path, { byPath }: Children): Child | undefined {
  for (let length = 1; length <= path.length; length++) {
    const child = byPath.get(keyOf(path.slice(0, length)));
    if (child) return child;
  }
  return undefined;
}

function onlyErrors({ under, found }: Search): Search {
  return { under, found: (result, at) => result.flags & THREW && found(result, at) };
}

class RuleCheck {
  private readonly result: ComputedRef<Result>;

  constructor(
    private readonly part: RulePart,
    owner: InstanceCheck,
  ) {
    const { instance, shared } = owner;
    const questions = new Questions(instance, shared.isStarting);
    this.result = computed(() =>
      owner.run(part.path, () =>
        questions.during((answerTo) =>
          part.check(instance, {
            isMistyped: (name) => owner.isMistyped(name),
            hasFailed: (name) => owner.hasFailed(name),
            answerTo,
          }),
        ),
      ),
    );
  }

  get flags(): number {
    return this.result.value.flags;
  }

  /** A reader does not come to depend on a rule that cannot report where it looks. */
  search(target: Path, at: Location, { under, found }: Search): void {
    const { path, isOpen } = this.part;
    const concerns = (under ? startsWith : isSamePath)(path, target) || (isOpen && startsWith(target, path));
    if (concerns) found(this.result.value, at);
  }
}
