// Uses the models, and prints what it sees as JSON.
import 'reflect-metadata';
import { DefinitionError, ValidationError, configure, type Change } from 'entt-models';
import {
  Address,
  Company,
  Coupon,
  GiftCoupon,
  Inferred,
  Line,
  ManagedChild,
  Order,
  Party,
  Transfer,
  Unwrapped,
  Vague,
} from './models.js';

const wire = {
  created_at: '2027-01-05T10:00:00+02:00',
  customer: { registry: { number: '9007199254740993' }, password: 'hunter2' },
  lines: [{ price: 5, quantity: 2 }, { price: 1.5 }],
  payment: { kind: 'transfer', due: '2027-02-01' },
  addresses: { office: { city: 'Oslo' } },
  tags: ['rush'],
};

/** The result of a call, or what it threw. Class names are left out, because minifiers change them. */
function outcome(call: () => unknown): unknown {
  try {
    return call();
  } catch (error) {
    if (error instanceof ValidationError)
      return error.issues.map((issue) => `${issue.wirePath.join('.')}: ${issue.code}`);
    if (error instanceof DefinitionError) return `DefinitionError: ${error.message.replace(/^[^.]*\./, '')}`;
    if (error instanceof TypeError) return 'TypeError';
    throw error;
  }
}

function loading(): unknown {
  const order = Order.parse(wire);
  const { customer, lines, payment, addresses } = order;
  const bad = {
    status: 'paid',
    customer: { name: 'A' },
    lines: [{ quantity: 0, price: '1' }],
    parts: [null],
  };
  return {
    json: order.serialize('json'),
    classes: [
      customer instanceof Company,
      lines[0] instanceof Line,
      payment instanceof Transfer,
      addresses.get('office') instanceof Address,
    ],
    selfReference: [Order.parse({ ...wire, parts: [wire] }).parts[0]!, order.reorder()].map(
      (each) => each instanceof Order && each.total,
    ),
    issues: outcome(() => Order.parse(bad)),
    parentIsUnchanged: Party.parse({ name: 'Acme' }).valid,
    argument: outcome(() => order.add({ quantity: 0, price: 1 })),
  };
}

function accessors(): unknown {
  const coupon = new GiftCoupon();
  const initial = coupon.serialize();
  Object.assign(coupon, { note: ' thanks ', uses: 0, expires: '2027-03-01T00:00:00Z' });
  return {
    initial,
    assigned: [coupon.note, coupon.uses, coupon.expires instanceof Date, Object.keys(coupon.errors)],
    readOnly: outcome(() => (coupon.serial = 8)),
    fromValues: new Coupon({ code: ' SPRING ', serial: 9 }).serialize(),
    fromFactory: Unwrapped.create().code,
  };
}

function managed(): unknown {
  const child = new ManagedChild();
  const initial = child.serialize();
  child.count = 'two';
  return {
    initial,
    errors: Object.keys(child.errors),
    fixed: outcome(() => (child.fixed = false)),
    cast: ManagedChild.cast({ plain: 'sent', label: 'second', n: 2 }).serialize(),
  };
}

function watching(): unknown {
  const order = Order.parse(wire);
  const heard: string[] = [];
  const listen = ({ kind, path }: Change): number => heard.push(`${kind} ${path.join('.')}`);
  order.watch(listen);
  order.lines[1]!.quantity = 3;
  order.add({ quantity: 1, price: 2 });
  order.customer.email = 'orders@example.com';
  order.tags.add('gift');
  order.isSelected = true;
  const bare = new Party();
  bare.watch(listen);
  bare.name = 'Acme';
  return { heard, total: order.total };
}

function unwrapped(): unknown {
  let warnings = 0;
  console.warn = () => warnings++;
  return { codes: [new Unwrapped().code, new Unwrapped().code], warnings };
}

function everywhere(codegen: boolean): unknown {
  configure({ codegen });
  const vague = outcome(() => Vague.parse({ titles: [] }));
  return { loading: loading(), accessors: accessors(), managed: managed(), watching: watching(), vague };
}

const book = { title: 1, pages: 2, published: '2027-01-05T10:00:00Z', author: { name: 'A' } };
console.log(
  JSON.stringify({
    generated: everywhere(true),
    interpreted: everywhere(false),
    unwrapped: unwrapped(),
    inferred: outcome(() => Inferred.parse(book)),
  }),
);
