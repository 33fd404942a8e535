import { afterAll, beforeAll } from '@jest/globals';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, Transport, type ClientProxy } from '@nestjs/microservices';
import { EnTTModule } from 'entt-models/nestjs';
import { firstValueFrom } from 'rxjs';
import { freePort, HOST } from '../../../../test/support/ports';
import type { Setup } from './app';

export interface Service {
  client: ClientProxy;
  /** The warnings and errors that the app has logged. */
  logs: string[];
  /** The reply, or the error. */
  send(pattern: string, data: unknown): Promise<any>;
  /** The issues of a refusal as `path: code`. Any other reply is given back. */
  refusals(pattern: string, data: unknown): Promise<unknown>;
  close(): Promise<unknown>;
}

export async function tcpOptions() {
  return { transport: Transport.TCP, options: { host: HOST, port: await freePort() } } as const;
}

export function clientFor(options: Awaited<ReturnType<typeof tcpOptions>>) {
  const client = ClientProxyFactory.create(options);
  const send: Service['send'] = (pattern, data) =>
    firstValueFrom(client.send(pattern, data), { defaultValue: undefined }).catch((error) => error);
  const refusals: Service['refusals'] = async (pattern, data) => {
    const reply = await send(pattern, data);
    return reply?.issues?.map(({ path, code }: any) => `${path.join('.')}: ${code}`) ?? reply;
  };
  return { client, send, refusals };
}

/** Starts a microservice on a free loopback port. Without `imports`, it has a plain `EnTTModule.forRoot()`. */
export async function startService({ prepare, ...metadata }: Setup): Promise<Service> {
  @Module({ imports: [EnTTModule.forRoot()], ...metadata })
  class TestModule {}
  const logs: string[] = [];
  const record = (message: unknown) => void logs.push(String(message));
  const options = await tcpOptions();
  const app = await NestFactory.createMicroservice(TestModule, {
    ...options,
    logger: { log() {}, warn: record, error: record },
    abortOnError: false,
  });
  await prepare?.(app);
  await app.listen();
  const calls = clientFor(options);
  return { ...calls, logs, close: () => Promise.all([calls.client.close(), app.close()]) };
}

/** One microservice for all tests of the enclosing block. */
export function useService(setup: Setup): Service {
  const service = {} as Service;
  beforeAll(async () => void Object.assign(service, await startService(setup)));
  afterAll(() => service.close?.());
  return service;
}
