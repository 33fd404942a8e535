import { expect } from '@jest/globals';
// prettier-ignore
import {
  configure, defineModel, EnTT, enumOf, from, instanceOf, min, Params, parse, Property, schemaOf, Serializable, to,
  unionOf, Validate, type Issue,
} from 'entt-models';
import { createSSRApp, h } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { brief, codesFrom, issuesFrom } from '../support/issues';
import { rows } from './guide';

class Job extends EnTT {
  @Property(Number, { after: 'unit', meta: { limit: (job: Job) => job.unit * 8 } })
  @from('time', (time, job) => time * job.unit)
  @to('effort.time', (minutes, job) => minutes / job.unit)
  minutes = 0;
  @Property(Number, { meta: { limit: 60 } }) @Validate(min(1), (unit) => unit % 1 === 0) unit = 1;
  @Property(String, { nullable: true }) @from(['owner', 'team.lead']) owner: string | null = '';
  @Property(unionOf(String, Number), { optional: true }) key?: string | number;
  @Property(enumOf([10, 20]), { optional: true }) level?: 10 | 20;
  @Property(Boolean) @Serializable({ serialize: false, deserialize: false }) pinned = false;
  loading = false;
}

rows('typox', {
  Types() {
    expect(codesFrom([Job], [{ key: 1, level: 10, owner: null }, { key: 'a' }])).toEqual([]);
    expect(codesFrom(Job, { key: true, level: 30 })).toEqual(['key: wrongType', 'level: wrongType']);
    expect(codesFrom(Job, { key: null })).toEqual(['key: cantBeNull']);
    expect(Job.parse({ owner: null }).owner).toBeNull();
  },
  Initializers() {
    expect(Job.parse({}).unit).toBe(1);
    expect(codesFrom(Job, {}, { defaults: false })).toContain('unit: required');
  },
  Validators() {
    expect(codesFrom(Job, { unit: 0.5 })).toEqual(['unit: notGreaterThanOrEqualTo', 'unit: invalid']);
  },
  Reading() {
    expect(Job.parse({ time: 2, unit: 60, team: { lead: 'Ops' } })).toMatchObject({
      minutes: 120,
      owner: 'Ops',
    });
    expect(Job.parse({ unit: 60 }).minutes).toBe(0);
  },
  Writing() {
    expect(Job.create({ minutes: 120, unit: 60 }).serialize()).toEqual({
      effort: { time: 2 },
      unit: 60,
      owner: '',
    });
  },
  Mappings() {
    const calls: unknown[][] = [];
    function map(this: unknown, text: string, instance: unknown) {
      calls.push([this, text, instance]);
      return text;
    }
    class Note extends EnTT {
      @Property(String, { optional: true }) @from('text', map) @to('text', map) text?: string;
      @Property(String) get title() {
        return this.text ?? 'Untitled';
      }
    }
    expect([Note.parse({}).serialize(), calls]).toEqual([{ title: 'Untitled' }, []]);
    const note = Note.parse({ text: 'a' });
    note.serialize();
    expect(calls).toEqual([
      [undefined, 'a', note],
      [undefined, 'a', note],
    ]);
  },
  'Local state'() {
    const job = Job.parse({ pinned: true, loading: true });
    expect([job.pinned, job.loading, Object.keys(job.serialize())]).toEqual([
      false,
      false,
      ['effort', 'unit', 'owner'],
    ]);
  },
  'Three loads'() {
    expect(new Job().deserialize({ time: 5 }).minutes).toBe(5);
    expect(new Job().merge({ minutes: 5 }).minutes).toBe(5);
    expect(Job.parse(new URLSearchParams('unit=15&level=20'), { source: 'query' })).toMatchObject({
      unit: 15,
      level: 20,
    });
    expect(new Job().deserialize({ unit: 0 }).unit).toBe(0);
    expect(() => new Job().patch({ unit: 0 })).toThrow('Invalid Job');
    expect(parse([String], 'a,b', { source: 'query' })).toEqual(['a,b']);
  },
  'Query keys'() {
    expect(Job.parse({ minutes: '5' }, { source: 'query' }).minutes).toBe(0);
    const Search = defineModel('Search', { pageSize: { type: Number, from: ['page_size', 'pageSize'] } });
    expect(Search.parse({ pageSize: '5' }, { source: 'query' }).pageSize).toBe(5);
  },
  Merging() {
    expect(new Job().merge({ pinned: true, loading: true })).toMatchObject({ pinned: true, loading: false });
    expect(() => new Job().merge(undefined as never)).toThrow('Invalid Job');
    expect(new Job().merge({})).toEqual(new Job());
  },
  'Skipping checks'() {
    expect([Job.cast({ unit: 0 }).unit, Job.create({ unit: 0 }, { validate: false }).unit]).toEqual([0, 0]);
    expect(Job.cast({ unit: 'hour' }).unit).toBe('hour');
  },
  'Leaving values out'() {
    expect(new Job().serialize({ omitEmpty: true, exclude: ['minutes'] })).toEqual({ unit: 1 });
    configure({ omitEmpty: true });
    expect(Job.create({ owner: null }).serialize()).not.toHaveProperty('owner');
  },
  Messages() {
    configure({ messages: { wrongType: '{path} is not {expected}: {value}' } });
    expect(issuesFrom(Job, { owner: 5 })[0].message).toBe('owner is not a string: {value}');
  },
  Logging() {
    const heard: Issue[] = [];
    configure({ onIssue: (issue) => heard.push(issue) });
    Job.cast({ owner: 5 });
    expect(() => Job.parse({ key: true })).toThrow('Invalid Job');
    expect(brief(heard)).toEqual(['owner: wrongType']);
  },
  Metadata() {
    const job = Job.create({ unit: 5 });
    const limits = schemaOf(job).fields.flatMap(({ name, options }) => {
      const limit = options.meta?.limit;
      return limit === undefined ? [] : [[name, typeof limit === 'function' ? limit(job) : limit]];
    });
    expect(Object.fromEntries(limits)).toEqual({ minutes: 40, unit: 60 });
  },
  Arguments() {
    class Queue {
      @Params(Job) add(job: unknown) {
        return job;
      }
      @Params(instanceOf(Job)) addExactly(job: unknown) {
        return job;
      }
    }
    const other = defineModel('Other', { unit: Number }).create({ unit: 2 });
    expect(new Queue().add(other)).toBeInstanceOf(Job);
    expect(new Queue().addExactly(new Job())).toBeInstanceOf(Job);
    expect(() => new Queue().addExactly(other)).toThrow('must be an instance of Job');
    expect(new Queue().add({ unit: 2 })).toBeInstanceOf(Job);
    expect(() => new Queue().add('job')).toThrow('Invalid arguments to add');
  },
  async 'Vue props'() {
    const warnings: string[] = [];
    for (const job of [new Job(), { unit: 1 }]) {
      const app = createSSRApp({ props: { job: Job }, render: () => h('p') }, { job });
      app.config.warnHandler = (message) => warnings.push(message);
      await renderToString(app);
    }
    expect(warnings).toEqual([expect.stringContaining('Expected Job, got Object')]);
  },
});
