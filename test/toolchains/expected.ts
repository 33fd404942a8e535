import type { Setting } from './matrix';

function notRecorded(field: string): string {
  return (
    `DefinitionError: ${field}: the compiler did not record the type of this field. ` +
    'Name it, as in @Property(String), @Property([Line]) or @Property(Unknown)'
  );
}

const everywhere = {
  loading: {
    json: JSON.stringify({
      created_at: '2027-01-05T08:00:00.000Z',
      status: 'open',
      customer: { name: 'Acme Ltd', number: '9007199254740993' },
      lines: [
        { quantity: 2, price: 5 },
        { quantity: 1, price: 1.5 },
      ],
      payment: { kind: 'transfer', due: '2027-02-01' },
      addresses: { office: { city: 'Oslo', floor: 0 } },
      tags: ['rush'],
      parts: [],
      total: 11.5,
    }),
    classes: [true, true, true, true],
    selfReference: [11.5, 11.5],
    issues: [
      'created_at: required',
      'customer.name: isTooShort',
      'customer.name: invalid',
      'customer.registry.number: required',
      'lines.0.quantity: notGreaterThanOrEqualTo',
      'lines.0.price: wrongType',
      'parts.0: cantBeNull',
      'payment: unpaid',
    ],
    parentIsUnchanged: true,
    argument: ['0.quantity: notGreaterThanOrEqualTo'],
  },
  accessors: {
    initial: { code: 'WELCOME', uses: 1, serial: 7, sender: 'Acme' },
    assigned: ['thanks', 1, true, ['uses']],
    readOnly: 'TypeError',
    fromValues: { code: 'SPRING', uses: 1, serial: 9 },
    fromFactory: 'bare',
  },
  managed: {
    initial: { plain: 'kept', label: 'first', n: 1, fixed: true },
    errors: ['count'],
    fixed: 'TypeError',
    cast: { plain: 'sent', label: 'second', n: 2, fixed: true },
  },
  watching: {
    heard: ['set lines.1.quantity', 'splice lines.2', 'set customer.email', 'add tags', 'set name'],
    total: 16.5,
  },
  vague: notRecorded('titles'),
};

/** What `project/src/main.ts` must print. Only the last two entries depend on the toolchain. */
export function expected({ decorators }: Setting, recordsTypes: boolean): unknown {
  return {
    generated: everywhere,
    interpreted: everywhere,
    unwrapped:
      decorators === 'standard'
        ? { codes: ['bare', 'bare'], warnings: 0 }
        : { codes: [' bare ', ' bare '], warnings: 1 },
    inferred:
      decorators === 'legacy' && recordsTypes
        ? ['title: wrongType', 'author.name: isTooShort']
        : notRecorded('title'),
  };
}
