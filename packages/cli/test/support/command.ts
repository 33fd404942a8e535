import { run } from '../../src/run';

export function command(...args: string[]) {
  let [printed, warned] = ['', ''];
  const code = run(args, {
    print: (text) => (printed += text),
    warn: (text) => (warned += text),
    progress() {},
  });
  return { code, printed, warned };
}
