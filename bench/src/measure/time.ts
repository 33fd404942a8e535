import { do_not_optimize, measure } from 'mitata';
import { backgroundWorkDone } from './idle.ts';
import { collectGarbage } from './memory.ts';

// Every figure is the lower quartile of its samples: a busy neighbour slows some of them, and speeds up none.

/** A sample is long enough to include its share of young-generation collections. */
const sampleNanoseconds = 3e6;

/** Optimising one function often makes its caller the next candidate. */
const warmUpStages = 3;

/** The time of one operation in nanoseconds, where each call of `pass` performs `operations` of them. */
export function timePass(
  pass: () => unknown,
  operations: number,
  milliseconds: number,
  warmUp = milliseconds,
): Promise<number> {
  const repeat = (passes: number): void => {
    for (let count = 0; count < passes; count++) do_not_optimize(pass());
  };
  return timeRepeated(repeat, operations, milliseconds, warmUp);
}

async function timeRepeated(
  repeat: (passes: number) => void | Promise<void>,
  operations: number,
  milliseconds: number,
  warmUp: number,
): Promise<number> {
  const sample = async (passes: number, duration: number): Promise<number> => {
    const { p25 } = await measure(
      () => repeat(passes),
      // A threshold of zero turns off mitata's own batching, whose 4,096 calls a sample would take minutes here.
      { min_cpu_time: duration * 1e6, min_samples: 2, warmup_threshold: 0, gc: false },
    );
    return p25 / passes;
  };

  // Before the warm-up and not after it: a forced collection can discard optimised code.
  collectGarbage();
  let estimate = 0;
  for (let stage = 0; stage < warmUpStages; stage++) {
    estimate = await sample(1, warmUp / warmUpStages);
    await backgroundWorkDone();
  }
  return (await sample(Math.ceil(sampleNanoseconds / estimate), milliseconds)) / operations;
}

/** Times `operation` over varied inputs. The results are kept, so that the compiler cannot skip building them. */
export function timeEach<Input>(
  operation: (input: Input) => unknown,
  inputs: Input[],
  milliseconds: number,
  warmUp = milliseconds,
): Promise<number> {
  const results: unknown[] = inputs.map(() => undefined);
  const pass = (): unknown => {
    for (let index = 0; index < inputs.length; index++) results[index] = operation(inputs[index]);
    return results;
  };
  return timePass(pass, inputs.length, milliseconds, warmUp);
}

/** The same for an operation that gives a promise. Each is awaited before the next begins. */
export function timeEachAwaited<Input>(
  operation: (input: Input) => Promise<unknown>,
  inputs: Input[],
  milliseconds: number,
): Promise<number> {
  const repeat = async (passes: number): Promise<void> => {
    for (let count = 0; count < passes; count++)
      for (const input of inputs) do_not_optimize(await operation(input));
  };
  return timeRepeated(repeat, inputs.length, milliseconds, milliseconds);
}

/** The time of a call that allocates so much that each must start from a collected heap. */
export async function timeLarge(operation: () => unknown, milliseconds: number): Promise<number> {
  const { p25 } = await measure(() => void do_not_optimize(operation()), {
    min_cpu_time: milliseconds * 1e6,
    min_samples: 3,
    warmup_threshold: 0,
    inner_gc: true,
    gc: () => {
      // mitata holds on to the last result.
      do_not_optimize(undefined);
      collectGarbage();
    },
  });
  return p25;
}
