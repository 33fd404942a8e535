import assert from 'node:assert/strict';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { defineModel, enumOf, Integer, min, minLength, unionOf, unique } from 'entt-models';

const Card = defineModel('Card', { method: enumOf(['card']), last4: String });
const Transfer = defineModel('Transfer', { method: enumOf(['transfer']), iban: String });
export const Payment = unionOf(Card, Transfer);

const Line = defineModel('Line', { sku: String, quantity: { type: Integer, rules: min(1) } });

/** Every field is required, so its usual schema can be closed as it is. */
export const Order = defineModel('Order', { lines: [Line], payment: Payment });
export const order = { lines: [{ sku: 'a', quantity: 2 }], payment: { method: 'transfer', iban: 'DE02' } };

const Address = defineModel('Address', { city: String, floor: { type: Integer, optional: true } });

/** It has what the strict modes refuse: optional fields, a default, and keywords that they do not know. */
export const Ticket = defineModel(
  'Ticket',
  {
    title: { type: String, rules: minLength(1), description: 'One line' },
    dueAt: { type: Date, optional: true },
    priority: { type: enumOf(['low', 'high'], { open: true }), default: 'low' },
    tags: { type: [String], rules: unique() },
    address: { type: Address, optional: true, description: 'Where to go' },
    payment: { type: Payment, optional: true },
    closedBy: { type: String, nullable: true },
  },
  { naming: 'snake_case' },
);

export const ticket = {
  answer: {
    title: 'Leak',
    due_at: null,
    priority: null,
    tags: [],
    address: { city: 'Graz', floor: null },
    payment: null,
    closed_by: null,
  },
  read: { title: 'Leak', priority: 'low', tags: [], address: { city: 'Graz' }, closed_by: null },
};

export function accepts(schema: any, value: unknown): boolean {
  const ajv = new (/2020/.test(schema.$schema) ? Ajv2020 : Ajv)({ strict: false });
  return addFormats(ajv).validate(schema, value);
}

/** A schema, as it went out, takes the order and is closed at each level. */
export function assertClosedOrder(schema: unknown) {
  const [line] = order.lines;
  const wrong = [
    { ...order, stray: 1 },
    { ...order, lines: [{ ...line, stray: 1 }] },
    { ...order, payment: { ...order.payment, last4: '1234' } },
    { ...order, payment: { method: 'cash' } },
  ];
  assert.deepEqual(
    [order, ...wrong].map((value) => accepts(schema, value)),
    [true, false, false, false, false],
  );
}

/** A `fetch` that gives one reply, and keeps the body of each request. Nothing leaves the process. */
export function transport(reply: object) {
  const sent: any[] = [];
  const fetch = async (_url: unknown, init?: RequestInit) => {
    sent.push(JSON.parse(init!.body as string));
    return Response.json(reply);
  };
  return { sent, settings: { apiKey: 'none', baseURL: 'http://localhost', fetch } };
}

export const chatReply = (message: object) => ({
  id: '1',
  object: 'chat.completion',
  created: 0,
  model: 'mock',
  choices: [{ index: 0, finish_reason: 'stop', message: { role: 'assistant', content: null, ...message } }],
});

export const claudeReply = (answer: unknown) => ({
  id: '1',
  type: 'message',
  role: 'assistant',
  model: 'mock',
  stop_reason: 'end_turn',
  content: [{ type: 'text', text: JSON.stringify(answer) }],
  usage: { input_tokens: 1, output_tokens: 1 },
});
