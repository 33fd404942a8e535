import { equals, type forForms } from 'entt-models';
import { onScopeDispose, shallowRef, watch } from 'vue';
import { AT_VALUE, Readings, type Look, type Subject } from './readings';

type RulePart = ReturnType<ReturnType<typeof forForms.checkInParts>>['rules'][number];
type AnswerTo = Parameters<RulePart['check']>[1]['answerTo'];
type Inquiry = Parameters<AnswerTo>[0];
type Answer = ReturnType<AnswerTo>;

/** One async rule and one value, for as long as nothing that the rule read has changed. */
export class Question {
  readonly readings: Readings;
  /** It is `resting` if it has not been asked and need not be, or if the rule threw. */
  private readonly state = shallowRef<Answer | 'waiting' | 'resting'>('waiting');
  private request: Promise<Answer> | undefined;

  constructor(
    readonly inquiry: Inquiry,
    subject: Subject,
    looks: readonly Look[],
    /** It is about the form's initial values. */
    readonly isInitial: boolean,
  ) {
    this.readings = new Readings(subject, looks);
    if (isInitial) this.state.value = 'resting';
  }

  get isWaiting(): boolean {
    return this.state.value === 'waiting';
  }

  get answer(): Answer | undefined {
    return typeof this.state.value === 'string' ? undefined : this.state.value;
  }

  /** Calls the rule, unless it has answered or is about to. */
  ask(): Promise<Answer> {
    if (this.request) return this.request;
    const request = (this.request = this.inquiry.ask(...this.readings.copy(), () => this.readings.hasGap));
    this.state.value = 'waiting';
    request.then(
      (answer) => this.request === request && (this.state.value = answer),
      () => this.request === request && this.forget('resting'),
    );
    return request;
  }

  get isAsked(): boolean {
    return !!this.request;
  }

  forget(state: 'waiting' | 'resting' = 'waiting'): void {
    this.request = undefined;
    this.state.value = state;
  }
}

/** The questions of one rule: by the value that they are about, and in the order in which the rule came to them. */
interface Asked {
  readonly byValue: Map<unknown, Question>;
  readonly inOrder: Question[];
}

/** The questions of one part of a check, from each run of it to the next. */
export class Questions {
  private known: Map<object, Asked> | undefined;

  constructor(
    private readonly instance: object,
    private readonly isStarting: () => boolean,
  ) {}

  /** Runs the part, and gives the questions that it came to. A rule that it did not reach keeps its last ones. */
  during<Finding>(check: (answerTo: AnswerTo) => Finding[]): { findings: Finding[]; questions: Question[] } {
    const reached = new Map<object, Asked>();
    const findings = check((inquiry) => {
      const asked: Asked = reached.get(inquiry.rule) ?? { byValue: new Map(), inOrder: [] };
      const question = asked.byValue.get(inquiry.value) ?? this.questionFor(inquiry, asked.inOrder.length);
      asked.byValue.set(question.inquiry.value, question);
      asked.inOrder.push(question);
      reached.set(inquiry.rule, asked);
      // Reading this has the part run again once the question is out of date.
      return (question.readings.isCurrent && question.answer) || [];
    });
    if (reached.size) this.known = new Map([...(this.known ?? []), ...reached]);
    return { findings, questions: [...reached.values()].flatMap(({ byValue }) => [...byValue.values()]) };
  }

  private questionFor(inquiry: Inquiry, position: number): Question {
    const earlier = this.known?.get(inquiry.rule);
    const last = earlier?.byValue.get(inquiry.value) ?? earlier?.inOrder[position];
    // A getter may give a new object each time, with the same contents.
    if (last?.readings.isCurrent && equals(last.inquiry.value, inquiry.value)) return last;
    const subject = [this.instance, inquiry.value] as const;
    // What a rule reads is not known until it has run, so at first it is all that the rule can see.
    if (this.isStarting())
      return new Question(inquiry, subject, [([all, own]) => (inquiry.seesInstance() ? all : own)], true);
    // Until it is asked, the debounce starts again with each edit of what the rule read last time.
    const isKnown = last && (!last.isInitial || last.isAsked);
    return new Question(inquiry, subject, isKnown ? last.readings.looks : [AT_VALUE], false);
  }
}

/** Asks each question once it has waited for `delay` milliseconds. Call it in a scope. */
export function askAfterPause(waiting: () => readonly Question[], delay: number): void {
  const timers = new Map<Question, ReturnType<typeof setTimeout>>();

  function keepOnly(questions: ReadonlySet<Question>): void {
    for (const [question, timer] of timers) {
      if (questions.has(question)) continue;
      clearTimeout(timer);
      timers.delete(question);
    }
  }

  async function askLater(question: Question): Promise<void> {
    await new Promise((resolve) => timers.set(question, setTimeout(resolve, delay)));
    // Whoever has asked in the meantime hears what the rule throws.
    if (question.isAsked || !question.isWaiting) return;
    await question.ask().catch((error: unknown) => {
      if (timers.has(question)) throw error;
    });
  }

  // The callback awaits the rules, so that Vue hands what they throw to the app's error handler.
  watch(waiting, async (questions) => {
    keepOnly(new Set(questions));
    await Promise.all(questions.filter((question) => !timers.has(question)).map(askLater));
  });
  onScopeDispose(() => keepOnly(new Set()), true);
}

/** Asks the open questions, and waits for their answers, or until an edit has raised others in their place. */
export async function askUntilOutdated(open: () => readonly Question[]): Promise<void> {
  const asked = new Set(open());
  const answers = Promise.all([...asked].map((question) => question.ask()));
  const isOutdated = (): boolean => open().every((question) => !asked.has(question));
  let stop: (() => void) | undefined;
  await Promise.race([answers, new Promise((resolve) => (stop = watch(isOutdated, resolve)))]).finally(stop);
}
