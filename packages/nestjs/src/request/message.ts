import { BadRequestException } from '@nestjs/common';
import type { App } from './app';
import { badRequest } from './bad-request';
import type { Surroundings } from './parameter';
import { RequestServices } from './services';

/** Not written into the import, where a bundler would look for a package that most apps do not have. */
const MICROSERVICES = '@nestjs/microservices';

/** Reads a message's payload, and refuses it with an `RpcException` that holds the body of the usual 400. */
export async function readMessage(
  { settings: { unknownKeys, limits }, moduleRef }: App,
  read: (surroundings: Surroundings) => unknown,
): Promise<unknown> {
  const services = new RequestServices(moduleRef, { headers: {} });
  try {
    return await read({ options: { unknownKeys, limits, services }, exceptionFor: badRequest });
  } catch (error) {
    if (!(error instanceof BadRequestException)) throw error;
    const { RpcException } = (await import(MICROSERVICES)) as { RpcException: new (body: unknown) => Error };
    throw new RpcException(error.getResponse());
  }
}
