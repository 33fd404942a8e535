import { afterEach, expect, test } from '@jest/globals';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { Integer, max, minLength, parse, Property, Serializable, Validate } from 'entt-models';
import { start } from './support/app';

class Environment {
  @Property(Integer) @Validate(max(65535)) SHOP_PORT = 3000;
  @Property(Boolean) SHOP_DEBUG = false;
  @Property(String) @Validate(minLength(12)) @Serializable({ serialize: false }) SHOP_SECRET!: string;
}

async function configWith(variables: Record<string, string>) {
  Object.assign(process.env, variables);
  const validate = (env: object) => parse(Environment, env, { source: 'query', unknownKeys: 'strip' });
  const { app } = await start({ imports: [await ConfigModule.forRoot({ validate, ignoreEnvFile: true })] });
  await app.close();
  return app.get<ConfigService<Environment, true>>(ConfigService);
}

afterEach(() => Object.keys(new Environment()).forEach((name) => delete process.env[name]));

test('ConfigService gives converted values, and defaults for blank ones', async () => {
  const config = await configWith({ SHOP_PORT: '', SHOP_DEBUG: 'true', SHOP_SECRET: 'long enough to pass' });
  expect((['SHOP_PORT', 'SHOP_DEBUG', 'SHOP_SECRET'] as const).map((name) => config.get(name))).toEqual([
    3000,
    true,
    'long enough to pass',
  ]);
});

test('a bad environment stops the start, with every variable and no value', async () => {
  const { message } = await configWith({ SHOP_PORT: '70000', SHOP_SECRET: 'hunter2' }).catch(
    (error) => error,
  );
  expect(message).toMatch(/SHOP_PORT: must be at most 65535\n.*SHOP_SECRET: must have a length/);
  expect(message).not.toMatch(/hunter2|70000/);
});
