import { afterAll, afterEach, beforeAll } from '@jest/globals';
import { Module, type INestApplication, type LoggerService, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { EnTTModule } from 'entt-models/nestjs';

declare const NEST_MAJOR: number;

/** The version that this run is on. NestJS 10 has Express 4 and Fastify 4. */
export const MAJOR = NEST_MAJOR;

export const PLATFORMS = ['express', 'fastify'] as const;
export type Platform = (typeof PLATFORMS)[number];

export interface Setup extends ModuleMetadata {
  /** Runs before the app listens. */
  prepare?(app: any): unknown;
}

export interface Answer {
  status: number;
  headers: Headers;
  text: string;
  body: any;
}

export interface Server {
  app: INestApplication;
  /** The warnings and errors that the app has logged. */
  logs: string[];
  get(path: string, headers?: Record<string, string>): Promise<Answer>;
  /** Text goes as it is with the JSON content type, a form as a form, and anything else as JSON. */
  send(method: string, path: string, body?: unknown, headers?: Record<string, string>): Promise<Answer>;
  post(path: string, body?: unknown, headers?: Record<string, string>): Promise<Answer>;
}

/** Starts an app on a free loopback port. Without `imports`, it has a plain `EnTTModule.forRoot()`. */
export async function start(platform: Platform, { prepare, ...metadata }: Setup): Promise<Server> {
  @Module({ imports: [EnTTModule.forRoot()], ...metadata })
  class TestModule {}

  const logs: string[] = [];
  const record = (message: unknown) => void logs.push(String(message));
  const logger: LoggerService = { log() {}, warn: record, error: record };
  const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(TestModule, adapter, {
    logger,
    abortOnError: false,
    forceCloseConnections: true,
  });
  await prepare?.(app);
  // A test that computes for some seconds would find its idle connection being closed.
  app.getHttpServer().keepAliveTimeout = 0;
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();

  const send: Server['send'] = async (method, path, body, headers) => {
    const isJson = !(body === undefined || body instanceof URLSearchParams || body instanceof FormData);
    const response = await fetch(url + path, {
      method,
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...headers },
      body: isJson && typeof body !== 'string' ? JSON.stringify(body) : (body as BodyInit),
    });
    const text = await response.text();
    const parsed = /\bjson/.test(response.headers.get('content-type') ?? '') ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, body: parsed };
  };
  return {
    app,
    logs,
    send,
    get: (path, headers) => send('GET', path, undefined, headers),
    post: (path, body, headers) => send('POST', path, body, headers),
  };
}

/** One app for all tests of the enclosing block. */
export function useServer(platform: Platform, setup: Setup): Server {
  const server = {} as Server;
  beforeAll(async () => void Object.assign(server, await start(platform, setup)));
  afterAll(() => server.app?.close());
  return server;
}

/** A `start` whose apps are closed after each test of the enclosing block. */
export function useStarter(platform: Platform): (setup: Setup) => Promise<Server> {
  const servers: Server[] = [];
  afterEach(() => Promise.all(servers.splice(0).map(({ app }) => app.close())));
  return async (setup) => {
    const server = await start(platform, setup);
    servers.push(server);
    return server;
  };
}

/** A 400's issues as `path: code`. Any other answer is given back whole, to show in the failure. */
export function refusals({ status, body, text }: Answer): string[] | string {
  if (status !== 400 || !body.issues) return `${status} ${text}`;
  return body.issues.map(({ path, code }: any) => `${path.join('.')}: ${code}`);
}

/** A route without guards or interceptors has its result written in another way than one that has some. */
export const ATTACHMENTS: [string, Setup][] = [
  ['alone', {}],
  ['behind a guard', { prepare: (app) => app.useGlobalGuards({ canActivate: () => true }) }],
];
