import { afterAll, beforeAll } from '@jest/globals';
import { Module, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';

declare const NEST_MAJOR: number;

/** The version of NestJS that this run is on. */
export const MAJOR = NEST_MAJOR;

export interface Setup extends ModuleMetadata {
  /** Runs before the app listens. */
  prepare?(app: INestApplication): unknown;
}

export interface Server {
  app: INestApplication;
  url: string;
  /** The warnings and errors that the app has logged. */
  logs: string[];
}

/** Starts an app on a free loopback port. */
export async function start({ prepare, ...metadata }: Setup): Promise<Server> {
  @Module(metadata)
  class TestModule {}

  const logs: string[] = [];
  const record = (message: unknown) => void logs.push(String(message));
  const app = await NestFactory.create(TestModule, new ExpressAdapter(), {
    logger: { log() {}, warn: record, error: record },
    abortOnError: false,
    forceCloseConnections: true,
  });
  try {
    await prepare?.(app);
    await app.listen(0, '127.0.0.1');
  } catch (error) {
    // A microservice may be listening already. A driver that never started may refuse to stop.
    await Promise.allSettled([...app.getMicroservices(), app].map((each) => each.close()));
    throw error;
  }
  return { app, url: await app.getUrl(), logs };
}

/** One app for the tests of the enclosing block. */
export function useServer(setup: Setup): Server {
  const server = {} as Server;
  beforeAll(async () => void Object.assign(server, await start(setup)));
  afterAll(() => server.app?.close());
  return server;
}
