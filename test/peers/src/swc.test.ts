import { expect, test } from '@jest/globals';
import * as common from '@nestjs/common';
import { transformSync } from '@swc/core';
import { Property } from 'entt-models';
import { EnTTModule } from 'entt-models/nestjs';
import { start } from './support/app';

class Order {
  @Property(String) code!: string;
}

/** Starts an app whose controller was compiled by swc, with the options of Nest's own builder. */
function startCompiled(importing: string, parameter: string) {
  const source = `
    import { Body, Controller, Post, Query } from '@nestjs/common';
    ${importing} from './order';
    @Controller() export class Orders { @Post() add(${parameter}) {} }`;
  const { code } = transformSync(source, {
    swcrc: false,
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2021',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
    },
  });
  const exports: any = {};
  new Function('exports', 'require', code)(exports, (name: string) =>
    name === './order' ? { Order } : common,
  );
  return start({ imports: [EnTTModule.forRoot()], controllers: [exports.Orders] });
}

test('a model from a plain import is checked', async () => {
  const { app, url } = await startCompiled('import { Order }', '@Body() order: Order');
  const headers = { 'content-type': 'application/json' };
  const { issues } = await (await fetch(url, { method: 'POST', headers, body: '{}' })).json();
  await app.close();
  expect(issues).toMatchObject([{ path: ['code'], code: 'required' }]);
});

test.each(['import type { Order }', 'import { type Order }'])('%s stops the start', async (importing) => {
  await expect(startCompiled(importing, '@Body() order: Order')).rejects.toThrow(
    'erased their types:\n  Orders.add @Body()',
  );
});

test.each([
  ['on one key of a query', 'import type { Order }', "@Query('order') order: Order"],
  // swc looks the name up at run time, and finds the global class.
  ['under the name of a global', 'import type { Event }', '@Body() event: Event'],
])('a model from import type is a warning %s', async (_name, importing, parameter) => {
  const { app, logs } = await startCompiled(importing, parameter);
  await app.close();
  expect(logs).toEqual([expect.stringMatching(/^Orders.add @.*(erased its type|nothing checks it)/)]);
});
