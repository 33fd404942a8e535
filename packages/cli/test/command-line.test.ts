import { expect, test } from '@jest/globals';
import { command } from './support/command';

test('the general help names each command, and a command has help of its own', () => {
  expect(command('--help')).toMatchObject({
    code: 0,
    printed: expect.stringMatching(/^ {2}migrate /m),
  });
  for (const args of [
    ['migrate', '--help'],
    ['-h', 'migrate'],
  ])
    expect(command(...args)).toMatchObject({ code: 0, printed: expect.stringContaining('--native') });
});

test("an option and its value may stand before the command's name", () => {
  expect(command('--pipe', '{}', '--write', 'migrate', 'nowhere')).toEqual({
    code: 2,
    printed: '',
    warned: 'There is no file or folder nowhere\n',
  });
});
