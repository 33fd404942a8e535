import multipart from '@fastify/multipart';
import type { NestInterceptor, Type } from '@nestjs/common';
import { AnyFilesInterceptor } from '@nestjs/platform-express';
import type { Platform } from './app';

/** How each platform is usually told to put a multipart request's fields in its body. */
export function multipartOn(platform: Platform): {
  interceptors: Type<NestInterceptor>[];
  prepare(app: any): unknown;
} {
  return platform === 'express'
    ? { interceptors: [AnyFilesInterceptor()], prepare() {} }
    : { interceptors: [], prepare: (app) => app.register(multipart, { attachFieldsToBody: 'keyValues' }) };
}
