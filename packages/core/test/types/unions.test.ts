import { describe, expect, test } from '@jest/globals';
import {
  cast,
  create,
  defineModel,
  Entity,
  EnTT,
  enumOf,
  Integer,
  issuesOf,
  min,
  parse,
  parsePatch,
  Property,
  serialize,
  Serializable,
  unionOf,
  Validate,
  DateOnly,
} from 'entt-models';
import { brief, codesFrom, issuesFrom } from '../support/issues';

@Entity({ subtypes: () => [Card, Transfer] })
abstract class Payment extends EnTT {
  @Property(Integer) amount!: number;
}
class Card extends Payment {
  @Property(enumOf(['card'])) @Serializable({ alias: '@type' }) kind = 'card' as const;
  @Property(String) last4!: string;
}
class Transfer extends Payment {
  @Property(enumOf(['sepa', 'swift'])) @Serializable({ alias: '@type' }) kind!: 'sepa' | 'swift';
}

class Circle extends EnTT {
  @Property(Number) @Validate(min(0)) radius!: number;
}
class Box extends EnTT {
  @Property(Number) width!: number;
  @Property(Number) height!: number;
}

describe('subtypes with a tag', () => {
  const json = [
    { amount: 1, '@type': 'card', last4: '4242' },
    { amount: 2, '@type': 'swift' },
  ];

  test('are chosen by it, and written as themselves', () => {
    const payments = parse([Payment], json);
    expect(payments.map((payment) => payment.constructor)).toEqual([Card, Transfer]);
    expect(serialize(payments, { as: [Payment] })).toEqual(json);
  });

  test.each([['cash'], [undefined], [null], [['card']], ['toString']])('the tag %p is one issue', (tag) => {
    expect(issuesFrom([Payment], [{ '@type': tag }])).toEqual([
      {
        code: 'unknownSubtype',
        path: [0, 'kind'],
        wirePath: [0, '@type'],
        params: { values: ['card', 'sepa', 'swift'] },
        message: 'must be one of "card", "sepa", "swift"',
      },
    ]);
  });

  test('are chosen by it in a patch too, which may leave it out but not make one up', () => {
    expect(parsePatch(Payment, { '@type': 'card', last4: '1' })).toEqual({ kind: 'card', last4: '1' });
    expect(parsePatch(Payment, { amount: 1 })).toEqual({ amount: 1 });
    expect(() => parsePatch(Payment, { '@type': 'cash' })).toThrow('["@type"]: must be one of "card"');
  });

  test('report the issues of the chosen one alone', () => {
    expect(codesFrom(Payment, { '@type': 'card', amount: 1 })).toEqual(['last4: required']);
  });

  test('are chosen by property name in create, and by class for an instance', () => {
    const payment = create(Payment, { kind: 'sepa', amount: 1 } as any);
    expect(payment).toBeInstanceOf(Transfer);
    expect(parse(Payment, payment)).toEqual(payment);
  });

  test('work in unionOf beside a scalar', () => {
    const type = unionOf(String, Card, Transfer);
    expect(parse([type], ['later', json[1]])).toEqual(['later', expect.any(Transfer)]);
    expect(codesFrom(type, {})).toEqual(['kind: unknownSubtype']);
  });
});

describe('an enumeration that differs between models by chance', () => {
  const size = (values: string[], optional: boolean) => ({
    type: enumOf(values),
    optional,
    default: values[0],
  });

  test('is not the tag if it is optional', () => {
    const Cup = defineModel('Cup', { size: size(['s'], true), handle: Boolean });
    const Jug = defineModel('Jug', { size: size(['l'], true) });
    expect(parse(unionOf(Cup, Jug), {})).toBeInstanceOf(Jug);
  });

  test('gives way to a narrower one', () => {
    const Cup = defineModel('Cup', { size: size(['s', 'm'], false), kind: enumOf(['cup']) });
    const Jug = defineModel('Jug', { size: size(['l'], false), kind: enumOf(['jug']) });
    expect(parse(unionOf(Cup, Jug), { kind: 'jug' })).toBeInstanceOf(Jug);
  });
});

describe('a union with no tag', () => {
  const Shape = unionOf(Circle, Box);

  test('takes the first option that fits', () => {
    expect(parse([unionOf(Integer, Date, String)], [1, '2027-01-05', 'x'])).toEqual([
      1,
      new Date('2027-01-05'),
      'x',
    ]);
    expect(parse(Shape, { radius: 1, width: 1, height: 1 })).toBeInstanceOf(Circle);
    expect(parse(Shape, { radius: -1, width: 1, height: 1 })).toBeInstanceOf(Box);
  });

  test('names all options if none has the shape', () => {
    expect(issuesFrom(unionOf(String, Circle, Box), 1)).toMatchObject([
      { message: 'must be a string or an object' },
    ]);
    expect(codesFrom(Shape, null)).toEqual([': cantBeNull']);
  });

  test('reports the option that came closest', () => {
    expect(codesFrom(unionOf(Box, Circle), { radius: -1 })).toEqual(['radius: notGreaterThanOrEqualTo']);
    expect(codesFrom(unionOf(Box, Circle), { width: 1 })).toEqual(['height: required']);
  });

  test('gives the closest option to a lenient load', () => {
    const shape = cast(unionOf(Box, Circle), { radius: -1 });
    expect(shape).toBeInstanceOf(Circle);
    expect(brief(issuesOf(shape))).toEqual(['radius: notGreaterThanOrEqualTo']);
  });

  test('writes two kinds of list by their items', () => {
    const type = unionOf([Date], [BigInt], String);
    expect(serialize([[1n], [new Date(0)], 'a'], { as: [type] })).toEqual([
      ['1'],
      ['1970-01-01T00:00:00.000Z'],
      'a',
    ]);
  });

  test('does not try every combination when it nests', () => {
    let built = 0;
    class Left {
      @Property(() => Branch, { optional: true }) next?: unknown;
      @Property(Boolean) left!: boolean;
      serial = ++built;
    }
    class Right {
      @Property(() => Branch, { optional: true }) next?: unknown;
    }
    const Branch = unionOf(Left, Right);
    let input = {};
    for (let level = 0; level < 40; level++) input = { next: input };
    expect(parse(Branch, input)).toBeInstanceOf(Right);
    expect(built).toBe(41);
  });

  test('needs an option', () => {
    expect(() => unionOf()).toThrow('at least one type');
  });
});

test('a pick function chooses in place of a trial', () => {
  const Shape = unionOf(Circle, Box, {
    pick: (input) => ({ c: Circle, b: Box })[input.code.toLowerCase() as 'c'],
  });
  expect(codesFrom([Shape], [{ code: 'B', radius: 1, width: 1 }, { code: 'z' }, {}, null])).toEqual([
    '0.height: required',
    '1: unknownSubtype',
    '2: unknownSubtype',
    '3: cantBeNull',
  ]);
});

test('a class that lists itself among its subtypes is one of the choices', () => {
  @Entity({ subtypes: () => [Manager, Employee] })
  class Employee extends EnTT {
    @Property(String) role!: string;
  }
  class Manager extends Employee {
    @Property(Integer) reports!: number;
  }
  const staff = parse([Employee], [{ role: 'a' }, { role: 'b', reports: 2 }]);
  expect(staff.map((each) => each.constructor)).toEqual([Employee, Manager]);
});

describe('two levels of tags', () => {
  const Quote = defineModel('Quote', { type: enumOf(['quote']), text: String });
  const Image = defineModel('Image', {
    type: enumOf(['media']),
    form: enumOf(['image']),
    url: String,
    alt: String,
  });
  const Video = defineModel('Video', { type: enumOf(['media']), form: enumOf(['video']), url: String });
  const Block = unionOf(Quote, Image, Video);

  test.each([
    [{ type: 'media', form: 'sound' }, 'form', ['image', 'video']],
    [{ type: 'media' }, 'form', ['image', 'video']],
    [{ type: 'poll', text: 'a' }, 'type', ['quote', 'media']],
  ])('%j is one issue, at the tag that names nothing', (input, tag, values) => {
    expect(issuesFrom(Block, input)).toMatchObject([
      { code: 'unknownSubtype', path: [tag], params: { values } },
    ]);
  });

  test('report the issues of the model that they name', () => {
    expect(codesFrom(Block, { type: 'media', form: 'image', text: 'a' })).toEqual([
      'url: required',
      'alt: required',
    ]);
  });

  test('still give a lenient load an instance', () => {
    expect(cast(Block, { type: 'media', form: 'sound' })).toBeInstanceOf(Video);
  });

  test('work in subtypes of subtypes, where a tag with a default may be left out', () => {
    const Part = defineModel('Part', {}, { subtypes: (): any => [Text, Media] });
    class Text extends Part {
      static props = { type: { type: enumOf(['text']), default: 'text' }, text: String };
    }
    const Media = Entity({ subtypes: (): any => [Photo, Film] })(
      class extends Part {},
    ) as unknown as typeof Part;
    class Photo extends Media {
      static props = { type: enumOf(['media']), form: enumOf(['photo']) };
    }
    class Film extends Media {
      static props = { type: enumOf(['media']), form: enumOf(['film']) };
    }
    expect(codesFrom(Part, { type: 'media', form: 'sound' })).toEqual(['form: unknownSubtype']);
    expect([{ text: 'a' }, { text: 1 }].map((input) => codesFrom(Part, input))).toEqual([
      [],
      ['text: wrongType'],
    ]);
  });
});

test.each([
  [{ street: 'a', floor: 'top' }, ['floor: wrongType']],
  [{ street: 1, floor: 'top' }, ['street: wrongType', 'floor: wrongType']],
  [{ street: 'a' }, ['floor: required']],
  [{}, ['mail: required']],
])('the model that knows most keys of %j is the one that is reported', (input, issues) => {
  const ByMail = defineModel('ByMail', { mail: String });
  const ByPost = defineModel('ByPost', { street: String, floor: Integer });
  expect(codesFrom(unionOf(ByMail, ByPost), input)).toEqual(issues);
});

test('a list is written by the option that its items fit, past a nested union with another list', () => {
  const Log = defineModel('Log', { days: unionOf(unionOf([Integer], String), [DateOnly]) });
  expect(Log.parse({ days: ['2027-01-05'] }).serialize()).toEqual({ days: ['2027-01-05'] });
});
