import { run } from '../../src/run';

export async function command(...args: string[]) {
  let [printed, warned] = ['', ''];
  const code = await run(args, {
    print: (text) => (printed += text),
    warn: (text) => (warned += text),
    progress() {},
  });
  return { code, printed, warned };
}
