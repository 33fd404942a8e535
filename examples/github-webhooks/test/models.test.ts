import { parse, parseJson, safeParse, serialize, stringify } from 'entt-models';
import { damage } from '../src/damage.ts';
import { User } from '../src/models/accounts.ts';
import { IssuesEvent, PushEvent, eventModels } from '../src/models/events.ts';
import { Repository } from '../src/models/repository.ts';
import { samples } from '../src/samples.ts';

const payloadsOf = (event): any[] =>
  samples.filter(({ name }) => name === event).map(({ payload }) => payload);

/** Checks written data against the payload itself, since a round trip alone would hide a value misread both times. */
function expectTakenFrom(written, sent) {
  if (typeof written === 'object' && written !== null) {
    if (Array.isArray(written)) expect(written).toHaveLength(sent.length);
    for (const key of Object.keys(written)) expectTakenFrom(written[key], sent[key]);
  } else if (/^\d{4}-\d\d-\d\dT/.test(written)) {
    expect(Date.parse(written)).toBe(typeof sent === 'number' ? sent * 1000 : Date.parse(sent));
  } else {
    expect(written).toBe(sent);
  }
}

test('there are 65 sample payloads', () => {
  expect(Object.keys(eventModels).map((name) => payloadsOf(name).length)).toEqual([29, 29, 7]);
});

describe.each(samples.map((sample, index) => ({ ...sample, index })))(
  'sample $index ($name)',
  ({ name, payload }) => {
    const Model = eventModels[name];

    test('survives parse, stringify, parse', () => {
      const event = parse(Model, payload);
      expect(event).toBeInstanceOf(Model);
      expect(event.repository.owner).toBeInstanceOf(User);
      expect(parseJson(Model, stringify(event))).toStrictEqual(event);
    });

    test('is written with the names and values that GitHub sent', () => {
      const written = serialize(parse(Model, payload));
      expect(written).toHaveProperty('repository.full_name');
      expectTakenFrom(written, payload);
    });
  },
);

describe("a repository's creation time", () => {
  const [push] = payloadsOf('push');

  test('is read from Unix seconds', () => {
    expect(push.repository.created_at).toBe(1557933565);
    expect(PushEvent.parse(push).repository.createdAt).toEqual(new Date('2019-05-15T15:19:25Z'));
  });

  test('is read from ISO text', () => {
    const repository = Repository.parse({ ...push.repository, created_at: '2019-05-15T17:19:25+02:00' });
    expect(repository.createdAt).toEqual(new Date('2019-05-15T15:19:25Z'));
  });

  test.each([1.5, 1e20, '1557933565', '03/04/2027', '2027-04-31T00:00:00Z', true, null])(
    'is not %p',
    (value) => {
      expect(safeParse(Repository, { ...push.repository, created_at: value })).toMatchObject({
        ok: false,
        issues: [{ path: ['createdAt'], wirePath: ['created_at'] }],
      });
    },
  );
});

test('a damaged payload has each of its faults reported', () => {
  const { issues }: any = safeParse(IssuesEvent, damage(payloadsOf('issues')[0]));
  expect(issues.map(({ wirePath }) => wirePath.join('.')).sort()).toEqual([
    'issue.created_at',
    'issue.labels.0.id',
    'issue.state',
    'sender.login',
  ]);
});
