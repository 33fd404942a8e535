import { beforeEach, describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  ForbiddenException,
  Patch,
  Post,
  UseGuards,
  Global,
  Inject,
  Module,
  VersioningType,
  Injectable,
  UseInterceptors,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import {
  create,
  Integer,
  minLength,
  omit,
  patch,
  Property,
  recordOf,
  rule,
  Serializable,
  Validate,
  normalized,
  trim,
} from 'entt-models';
import { EnTTPipe, Validator, type RequestValidator, EnTTModule } from 'entt-models/nestjs';
import { setTimeout } from 'node:timers/promises';
import { of } from 'rxjs';
import { PLATFORMS, refusals, useServer, useStarter } from './support/app';
import { documentOf } from './support/documents';

const isFree = rule('taken', async (name) => name !== 'root' && name !== 'ops');

class Team {
  @Property(Integer) @Serializable({ deserialize: false }) id!: number;
  @Property(String) @Validate(minLength(2), isFree) name!: string;
  @Property(String) role = 'user';
  @Property(normalized(String, trim), { set: (text) => text.toLowerCase() }) code = 'a';
  @Property(Integer, { optional: true }) @Serializable({ deserialize: ['admin'] }) budget?: number;
  @Property(String, { optional: true }) note?: string;
  @Property([String]) tags: string[] = [];
  @Property(recordOf(String)) labels: Record<string, string> = {};
  @Property(String) @Serializable({ serialize: false }) key = 'secret';
}

class Renaming {
  @Property(normalized(String, trim)) name!: string;
}

const changesOf = (type: any, options = {}) => Body(new EnTTPipe({ type, patch: true, ...options }));
const keepsRole = { canActivate: (context: any) => !context.switchToHttp().getRequest().body?.role };

let team: Team;
beforeEach(() => {
  team = create(
    Team,
    { id: 1, name: 'ops', tags: ['a'], labels: { floor: '2', wing: 'B' } },
    { validate: false },
  );
});

@Controller()
class Teams {
  @Patch('whole') whole(@changesOf(Team) changes: object, @Validator() validator: RequestValidator) {
    return validator.patch(team, changes);
  }
  @Patch('own') own(
    @changesOf(omit(Team, ['role'])) changes: object,
    @Validator() validator: RequestValidator,
  ) {
    return validator.patch(team, changes);
  }
  @Patch('guarded') guarded(@changesOf(Team) changes: any, @Validator() validator: RequestValidator) {
    if (changes.role) throw new ForbiddenException();
    return validator.patch(team, changes);
  }
  @Patch('watched') @UseGuards(keepsRole) watched(
    @changesOf(Team) changes: object,
    @Validator() validator: RequestValidator,
  ) {
    return validator.patch(team, changes);
  }
  @Patch('opted') @UseGuards(keepsRole) opted(
    @changesOf(Team, { jsonPatch: true }) changes: object,
    @Validator() validator: RequestValidator,
  ) {
    return validator.patch(team, changes);
  }
  @Patch('other') other(@changesOf(Renaming) changes: object, @Validator() validator: RequestValidator) {
    return validator.patch(team, changes);
  }
  @Patch('widened') widened(@changesOf(Team) changes: object, @Validator() validator: RequestValidator) {
    return validator.patch(team, changes, { context: 'admin' });
  }
  @Patch('copied') copied(@changesOf(Team) changes: object, @Validator() validator: RequestValidator) {
    return validator.patch(team, { ...changes, role: 'editor' });
  }
  @Patch('plain') plain(@changesOf(Team) changes: object) {
    return patch(team, changes, { skipAsync: true });
  }
  @Post() add(@Body() added: Team) {
    return added;
  }
}

describe.each(PLATFORMS)('on %s', (platform) => {
  const server = useServer(platform, { controllers: [Teams] });
  const sender = (type: string) => (path: string, body: unknown) =>
    server.send('PATCH', path, body, { 'content-type': type });
  const merge = sender('application/merge-patch+json; charset=utf-8');
  const apply = sender('application/json-patch+json');

  describe('a merge patch', () => {
    test.each(['/whole', '/plain', '/copied'])('changes a record by its keys: %s', async (path) => {
      const { body } = await merge(path, { tags: [], labels: { wing: null, desk: '7' } });
      expect([body.name, body.tags, body.labels]).toEqual(['ops', [], { floor: '2', desk: '7' }]);
    });

    test.each(['/whole', '/copied'])('clears a field with null: %s', async (path) => {
      team.note = 'Old';
      expect([(await merge(path, { name: 'sales' })).status, team.note]).toEqual([200, 'Old']);
      expect([(await merge(path, { note: null })).status, team.note]).toEqual([200, undefined]);
    });

    test('differs from plain JSON, which replaces a record', async () => {
      expect((await server.send('PATCH', '/whole', { labels: { desk: '7' } })).body.labels).toEqual({
        desk: '7',
      });
    });

    test('is refused as JSON is', async () => {
      expect(refusals(await merge('/whole', { name: 'x' }))).toEqual(['name: isTooShort']);
      expect(refusals(await merge('/whole', '{"key":hunter2}'))).toEqual([': invalidJson']);
      expect((await merge('/whole', { name: 'x'.repeat(2 ** 20) })).status).toBe(413);
    });

    test('is seen by the guards', async () => {
      expect([(await merge('/watched', { role: 'admin' })).status, team.role]).toEqual([403, 'user']);
    });

    test('is read as a whole by a route that takes no patch', async () => {
      const answer = await server.post(
        '/',
        { name: 'sales' },
        { 'content-type': 'application/merge-patch+json' },
      );
      expect(answer.body.name).toBe('sales');
    });
  });

  describe('a JSON Patch', () => {
    test('is applied by validator.patch, and an old issue elsewhere is no obstacle', async () => {
      const { body } = await apply('/whole', [
        { op: 'test', path: '/name', value: 'ops' },
        { op: 'add', path: '/tags/-', value: 'b' },
      ]);
      expect([body.tags, team.tags, team.key]).toEqual([['a', 'b'], ['a', 'b'], 'secret']);
    });

    test.each<[unknown, string]>([
      [{ op: 'add' }, ': wrongType'],
      [[{ op: 'swap', path: '/name' }], '0.op: wrongType'],
      [[{ op: 'add', path: '/name' }], '0.value: invalidOperation'],
      [[{ op: 'remove', path: '/tags/5' }], '0.path: unknownPath'],
      [[{ op: 'test', path: '/key', value: 'secret' }], '0.path: unknownPath'],
      [[{ op: 'test', path: '/name', value: 'x' }], '0.value: testFailed'],
      [[{ op: 'replace', path: '/id', value: 2 }], 'id: readOnly'],
      [[{ op: 'replace', path: '/name', value: 'x' }], 'name: isTooShort'],
      [
        [
          { op: 'add', path: '/tags/-', value: 'b' },
          { op: 'replace', path: '/name', value: 'root' },
        ],
        'name: taken',
      ],
    ])('%j is a 400, and changes nothing', async (operations, issue) => {
      const before = structuredClone(team);
      expect(refusals(await apply('/whole', operations))).toEqual([issue]);
      expect({ ...team }).toEqual({ ...before });
    });

    test("changes only what the parameter's type has", async () => {
      expect(refusals(await apply('/own', [{ op: 'add', path: '/role', value: 'admin' }]))).toEqual([
        'role: unknownKey',
      ]);
      expect((await apply('/own', [{ op: 'replace', path: '/name', value: 'sales' }])).body).toMatchObject({
        name: 'sales',
        role: 'user',
      });
    });

    test("keeps to the parameter's context, whichever the handler applies it in", async () => {
      expect(refusals(await apply('/widened', [{ op: 'add', path: '/budget', value: 9 }]))).toEqual([
        'budget: readOnly',
      ]);
      expect((await apply('/widened', [{ op: 'add', path: '/name', value: 'sales' }])).body.name).toBe(
        'sales',
      );
    });

    test('is converted by the fields that a derived type shares, and refused if the type has others', async () => {
      expect((await apply('/own', [{ op: 'replace', path: '/code', value: ' B ' }])).body.code).toBe('b');
      expect((await apply('/other', [{ op: 'replace', path: '/name', value: ' sales ' }])).status).toBe(415);
    });

    test('is taken behind a guard if the pipe asks for that', async () => {
      expect((await apply('/opted', [{ op: 'add', path: '/tags/0', value: 'b' }])).body.tags).toEqual([
        'b',
        'a',
      ]);
    });

    test.each(['/guarded', '/plain', '/watched'])(
      'is a 415 where other code would look at the changes: %s',
      async (path) => {
        const { status } = await apply(path, [{ op: 'replace', path: '/role', value: 'admin' }]);
        expect([status, team.role]).toEqual([415, 'user']);
      },
    );
  });

  test('the document lists the media types that each route takes', async () => {
    const { paths } = await documentOf(server.app);
    const { content, ...rest } = paths['/whole'].patch.requestBody;
    expect([content['application/json-patch+json'].schema.type, rest]).toEqual(['array', { required: true }]);
    expect(Object.keys(paths['/plain'].patch.requestBody.content)).toEqual([
      'application/json',
      'application/merge-patch+json',
    ]);
  });

  if (platform === 'express') {
    test('a body that no parser reads is named as the cause', async () => {
      const { body } = await server.post('/', '<team/>', { 'content-type': 'application/xml' });
      expect(body.issues).toMatchObject([
        { code: 'required', message: expect.stringContaining('application/xml') },
      ]);
    });
  }
});

describe('code outside the handler that judges a body', () => {
  const start = useStarter('express');
  const ROLE = [{ op: 'replace', path: '/role', value: 'admin' }];
  const typed = (name: string) => ({ 'content-type': `application/${name}-patch+json` });

  const judge = (request: any, response: any, next: () => void) =>
    request.body?.role ? response.sendStatus(403) : next();

  @Module({})
  class Judging {
    configure(consumer: any) {
      consumer.apply(judge).forRoutes(Teams);
    }
  }
  @Global()
  @Module({})
  class JudgingAll extends Judging {}

  test.each<[string, any[], (app: any) => any]>([
    ['a module', [Judging], (app) => app],
    ['a global module', [JudgingAll], (app) => app],
    ['the app', [], (app) => app.useBodyParser('json').use(judge)],
  ])('is not passed by, if it is a middleware of %s', async (_name, modules, use) => {
    const server = await start({
      imports: [...modules, EnTTModule.forRoot()],
      controllers: [Teams],
      prepare: (app) =>
        use(app).setGlobalPrefix('api').enableVersioning({ defaultVersion: '2', type: VersioningType.URI }),
    });
    const statusOf = async (body: unknown, name: string) =>
      (await server.send('PATCH', '/api/v2/whole', body, typed(name))).status;
    expect([await statusOf({ role: 'admin' }, 'merge'), await statusOf(ROLE, 'json')]).toEqual([403, 415]);
    expect([await statusOf({ name: 'sales' }, 'merge'), team.role]).toEqual([200, 'user']);
  });

  test("leaves the limit of a body to the app's own parser", async () => {
    const prepare = (app: any) =>
      app.useBodyParser('json', { type: ['json', '*/*+json'], limit: '1mb' }).enableCors();
    const server = await start({ controllers: [Teams], prepare });
    const name = 'x'.repeat(200_000);
    await server.send('PATCH', '/whole', [{ op: 'replace', path: '/name', value: name }], typed('json'));
    expect(team.name).toBe(name);
  });

  test('keeps its scope, if it is an interceptor that depends on the request', async () => {
    @Injectable()
    class Stamping {
      readonly body: unknown;
      constructor(@Inject('request') request: any) {
        this.body = request.body;
      }
      intercept() {
        return of(this.body);
      }
    }
    @Controller()
    class Stamped {
      @Patch() @UseInterceptors(Stamping) change(
        @changesOf(Team) _changes: object,
        @Validator() _validator: RequestValidator,
      ) {}
    }
    // Nest learns of the scope only when a provider that takes its time, such as a connection, is there.
    const providers = [
      { provide: 'connection', useFactory: () => setTimeout(50) },
      {
        provide: 'request',
        inject: ['connection', REQUEST],
        useFactory: (_: unknown, request: unknown) => request,
      },
    ];
    const server = await start({ controllers: [Stamped], providers });
    for (const name of ['one', 'two'])
      expect((await server.send('PATCH', '/', { name })).body).toEqual({ name });
  });

  test('is not passed by, if it is given the request as a provider', async () => {
    @Controller()
    class Scoped {
      constructor(@Inject(REQUEST) readonly request: any) {}
      @Patch() change(@changesOf(Team) changes: object, @Validator() validator: RequestValidator) {
        if (this.request.body.role) throw new ForbiddenException();
        return validator.patch(team, changes);
      }
    }
    const server = await start({ controllers: [Scoped] });
    expect([(await server.send('PATCH', '/', ROLE, typed('json'))).status, team.role]).toEqual([415, 'user']);
    expect(JSON.stringify(await documentOf(server.app))).not.toContain('json-patch');
    await server.send('PATCH', '/', ROLE, typed('json'));
    expect(server.logs).toEqual([expect.stringContaining('jsonPatch: true')]);
  });
});
