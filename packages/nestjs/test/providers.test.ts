import { beforeEach, describe, expect, test } from '@jest/globals';
import { Body, Controller, Inject, Injectable, Module, Patch, Post, Scope } from '@nestjs/common';
import { REQUEST, LazyModuleLoader } from '@nestjs/core';
import { create, Property, rule, Validate } from 'entt-models';
import {
  EnTTModule,
  EnTTPipe,
  Validator,
  type HttpRequest,
  type RequestValidator,
  type Services,
} from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer, useStarter } from './support/app';
import { route } from './support/route';

@Injectable()
class Names {
  taken = ['root'];
}

@Injectable({ scope: Scope.REQUEST })
class Tenant {
  static made = 0;
  readonly asked: string[] = [];
  constructor(@Inject(REQUEST) private readonly request: HttpRequest) {
    Tenant.made++;
  }
  async owns(site: string) {
    this.asked.push(site);
    await new Promise(setImmediate);
    return this.request.headers['x-tenant'] === site;
  }
}

const free = rule(
  'taken',
  async (name, _signup, { services }: { services: Services }) =>
    !(await services.resolve(Names)).taken.includes(name),
);
const owned = rule('foreign', async (site, _signup, { services }: { services: Services }) =>
  (await services.resolve(Tenant)).owns(site),
);

class Signup {
  @Property(String, { optional: true }) @Validate(free) name?: string;
  @Property(String, { optional: true }) @Validate(owned) site?: string;
}

@Controller()
class Signups {
  @Post('one') one(@Body() _signup: Signup) {}
  @Post('many') many(@Body(new EnTTPipe({ type: [Signup] })) _signups: Signup[]) {}
  @Patch('one')
  change(
    @Body(new EnTTPipe({ type: Signup, patch: true })) changes: object,
    @Validator() validator: RequestValidator,
  ) {
    return validator.patch(create(Signup, { site: 'north' }, { validate: false }), changes);
  }
}

@Controller()
class ScopedSignups {
  constructor(private readonly tenant: Tenant) {}
  @Post('scoped') scoped(@Body() _signup: Signup) {
    return this.tenant.asked;
  }
}

@Module({ providers: [Names, Tenant], controllers: [Signups, ScopedSignups] })
class SignupModule {}

describe.each(PLATFORMS)('async rules on %s', (platform) => {
  const server = useServer(platform, { imports: [EnTTModule.forRoot(), SignupModule] });
  const start = useStarter(platform);
  const north = { 'x-tenant': 'north' };
  beforeEach(() => void (Tenant.made = 0));

  test('reach a provider that its module does not export', async () => {
    expect((await server.post('/one', { name: 'guest' })).status).toBe(201);
    expect(refusals(await server.post('/one', { name: 'root' }))).toEqual(['name: taken']);
    expect(Tenant.made).toBe(0);
  });

  test('reach the request-scoped provider of their own request, among many at once', async () => {
    const tenants = Array.from({ length: 20 }, (_, index) => (index % 2 ? 'north' : 'south'));
    const answers = await Promise.all(
      tenants.map((tenant) => server.post('/one', { site: 'north' }, { 'x-tenant': tenant })),
    );
    expect(answers.map(({ status }) => status)).toEqual(
      tenants.map((tenant) => (tenant === 'north' ? 201 : 400)),
    );
  });

  test('share one such provider within a request', async () => {
    const answer = await server.post(
      '/many',
      [{ site: 'north' }, { site: 'south' }, { site: 'north' }],
      north,
    );
    expect(refusals(answer)).toEqual(['1.site: foreign']);
    expect(Tenant.made).toBe(1);
  });

  test('share it with a request-scoped controller', async () => {
    expect((await server.post('/scoped', { site: 'north' }, north)).body).toEqual(['north']);
    expect(Tenant.made).toBe(1);
  });

  test('reach providers when a handler applies a patch', async () => {
    expect((await server.send('PATCH', '/one', { name: 'guest' }, north)).body).toEqual({
      name: 'guest',
      site: 'north',
    });
    expect(Tenant.made).toBe(1);
    expect(refusals(await server.send('PATCH', '/one', { name: 'root' }, north))).toEqual(['name: taken']);
  });

  test('reach the providers of their own app, when two share a controller', async () => {
    const other = await start({
      controllers: [Signups],
      providers: [{ provide: Names, useValue: { taken: ['guest'] } }],
    });
    expect((await other.post('/one', { name: 'guest' })).status).toBe(400);
    expect((await server.post('/one', { name: 'guest' })).status).toBe(201);
  });
});

describe('a provider of a lazy module', () => {
  const start = useStarter('express');

  test('is found by a rule once the module is loaded', async () => {
    @Injectable()
    class Reserved {
      readonly name = 'root';
    }
    @Module({ providers: [Reserved] })
    class Lazy {}
    const isFree = rule(
      'taken',
      async (name, _user, { services }: { services: Services }) =>
        name !== (await services.resolve(Reserved)).name,
    );
    class User {
      @Property(String) @Validate(isFree) name!: string;
    }
    const server = await start({ controllers: [route(Body(), [User])] });
    expect((await server.post('/', { name: 'root' })).status).toBe(500);
    expect(String(server.logs)).toContain('Reserved');
    await server.app.get(LazyModuleLoader).load(() => Lazy);
    expect(refusals(await server.post('/', { name: 'root' }))).toEqual(['name: taken']);
  });
});
