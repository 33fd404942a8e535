import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAI } from '@ai-sdk/openai';
import Anthropic from '@anthropic-ai/sdk';
import { betaStandardSchemaOutputFormat } from '@anthropic-ai/sdk/helpers/beta/standard-schema';
import { Client } from '@modelcontextprotocol/client';
import { InMemoryTransport, McpServer } from '@modelcontextprotocol/server';
import { generateText, Output, tool } from 'ai';
import { serialize, standardSchema, strictSchema } from 'entt-models';
import OpenAI from 'openai';
import { standardResponseFormat } from 'openai/helpers/standard-schema';
import {
  accepts,
  assertClosedOrder,
  chatReply,
  claudeReply,
  Order,
  order,
  Payment,
  Ticket,
  ticket,
  transport,
} from './models.ts';

type Schema = ReturnType<typeof strictSchema>;

/** Each asks a mocked model that gives this answer. It returns the schema that went out, and what the caller got. */
const CLIENTS: Record<string, (schema: Schema, answer: unknown) => Promise<[unknown, unknown]>> = {
  async 'the AI SDK with OpenAI'(schema, answer) {
    const { sent, settings } = transport(chatReply({ content: JSON.stringify(answer) }));
    const model = createOpenAI(settings).chat('gpt-5');
    const { output } = await generateText({ model, prompt: 'Go', output: Output.object({ schema }) });
    return [sent[0].response_format.json_schema.schema, output];
  },
  async 'a tool of the AI SDK'(schema, answer) {
    const call = { id: '1', type: 'function', function: { name: 'save', arguments: JSON.stringify(answer) } };
    const { sent, settings } = transport(chatReply({ tool_calls: [call] }));
    const save = tool({ inputSchema: schema, strict: true, execute: async (input) => input });
    const { toolResults } = await generateText({
      model: createOpenAI(settings).chat('gpt-5'),
      prompt: 'Go',
      tools: { save },
    });
    return [sent[0].tools[0].function.parameters, toolResults[0]?.output];
  },
  async 'the AI SDK with Anthropic'(schema, answer) {
    const { sent, settings } = transport(claudeReply(answer));
    const model = createAnthropic(settings)('claude-sonnet-4-5');
    const { output } = await generateText({ model, prompt: 'Go', output: Output.object({ schema }) });
    return [sent[0].output_config.format.schema, output];
  },
  async "OpenAI's helper"(schema, answer) {
    const { sent, settings } = transport(chatReply({ content: JSON.stringify(answer) }));
    const response_format = standardResponseFormat(schema, 'answer');
    const { choices } = await new OpenAI(settings).chat.completions.parse({
      model: 'mock',
      messages: [],
      response_format,
    });
    return [sent[0].response_format.json_schema.schema, choices[0]!.message.parsed];
  },
  async "Anthropic's helper"(schema, answer) {
    const { sent, settings } = transport(claudeReply(answer));
    const output_config = { format: betaStandardSchemaOutputFormat(schema) };
    const message = await new Anthropic(settings).beta.messages.parse({
      model: 'mock',
      max_tokens: 1,
      messages: [],
      output_config,
    });
    return [sent[0].output_config.format.schema, message.parsed_output];
  },
};

for (const [name, ask] of Object.entries(CLIENTS)) {
  describe(name, () => {
    test('sends a model with nested models and a tagged union, closed, and gives an instance', async () => {
      for (const schema of [Order, standardSchema(Order), strictSchema(Order)]) {
        const [sent, result] = await ask(schema, order);
        assertClosedOrder(sent);
        assert.ok(result instanceof Order);
      }
    });

    test('sends a strict schema that requires every key, and reads null as absent', async () => {
      const [sent, result] = await ask(strictSchema(Ticket), ticket.answer);
      assert.deepEqual(
        [ticket.answer, ticket.read].map((value) => accepts(sent, value)),
        [true, false],
      );
      assert.deepEqual(serialize(result as object), ticket.read);
    });

    test('does not hand on an answer that breaks a rule which the schema only mentions', async () => {
      const asked = ask(strictSchema(Ticket), { ...ticket.answer, tags: ['a', 'a'] });
      assert.equal((await asked.catch(() => []))[1], undefined);
    });

    if (name !== "OpenAI's helper")
      test('takes a tagged union as the root', async () => {
        const [sent] = await ask(standardSchema(Payment), order.payment);
        assert.deepEqual(
          [order.payment, { method: 'cash' }].map((value) => accepts(sent, value)),
          [true, false],
        );
      });
  });
}

test('an MCP server lists and runs tools that take models', async () => {
  const server = new McpServer({ name: 'shop', version: '1' });
  const echo = (input: object) => ({ content: [], structuredContent: serialize(input) });
  server.registerTool('order', { inputSchema: standardSchema(Order, { unknownKeys: 'reject' }) }, echo);
  server.registerTool('pay', { inputSchema: standardSchema(Payment) }, echo);
  const outputSchema = standardSchema(Ticket, { io: 'output' });
  server.registerTool('ticket', { inputSchema: strictSchema(Ticket), outputSchema }, echo);
  const client = new Client({ name: 'agent', version: '1' });
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([client.connect(near), server.connect(far)]);

  const { tools } = await client.listTools();
  assertClosedOrder(tools[0]!.inputSchema);
  const call = (name: string, input: object) => client.callTool({ name, arguments: { ...input } });
  assert.deepEqual((await call('pay', order.payment)).structuredContent, order.payment);
  assert.deepEqual((await call('ticket', ticket.answer)).structuredContent, ticket.read);
  assert.match(
    JSON.stringify((await call('order', { ...order, stray: 1 })).content),
    /stray.*not a known field/,
  );
  await client.close();
});
