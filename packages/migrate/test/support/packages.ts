import 'reflect-metadata';
import * as common from '@nestjs/common';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import * as transformer from 'class-transformer';
import * as classValidator from 'class-validator';
import * as core from 'entt-models';
import * as bridge from 'entt-models/bridge';
import * as helpers from 'entt-models/class-validator';
import * as adapter from 'entt-models/nestjs';
import { createRequire } from 'node:module';
import { loader } from './load';

const require = createRequire(import.meta.url);

const PACKAGES: Record<string, unknown> = {
  '@nestjs/common': common,
  '@nestjs/mapped-types': mappedTypes,
  '@nestjs/swagger': swagger,
  'class-transformer': transformer,
  'class-validator': classValidator,
  'entt-models': core,
  'entt-models/bridge': bridge,
  'entt-models/class-validator': helpers,
  'entt-models/nestjs': adapter,
  validator: require('validator'),
};

export const load = loader((name) => PACKAGES[name]);

/** The class of the project that `@Type` names on a field. */
export function nestedOf(type: object, key: string) {
  const { defaultMetadataStorage } = require('class-transformer/cjs/storage');
  const nested = defaultMetadataStorage.findTypeMetadata(type, key)?.typeFunction?.();
  return String(nested).startsWith('class') ? nested : undefined;
}
