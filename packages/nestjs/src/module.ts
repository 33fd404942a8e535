import {
  Dependencies,
  type DynamicModule,
  type FactoryProvider,
  type ModuleMetadata,
  type Provider,
} from '@nestjs/common';
import {
  ApplicationConfig,
  HttpAdapterHost,
  InitializeOnPreviewAllowlist,
  ModuleRef,
  ModulesContainer,
} from '@nestjs/core';
import { DefinitionError } from 'entt-models';
import { Attachment, SET_UP } from './attachment';
import type { EnTTModuleOptions } from './options';
import { withExceptionFactory } from './request/exception-factory';
import { setUpRoutes } from './routes/set-up';

const SETTINGS = Symbol('EnTTModuleOptions');

type AsyncOptions = Pick<ModuleMetadata, 'imports'> &
  Pick<FactoryProvider<EnTTModuleOptions>, 'inject' | 'useFactory'>;

/** Holds the options apart, because in preview mode the providers that they are made of do not exist. */
class Settings {}

/** Checks the parameters, writes the responses and documents the routes of every controller in the app. */
export class EnTTModule {
  /** Import it once, in the root module. */
  static forRoot(options: EnTTModuleOptions = {}): DynamicModule {
    return moduleWith({ provide: SETTINGS, useValue: options });
  }

  /** `forRoot`, with options that need providers, such as a translation service. */
  static forRootAsync({ imports = [], inject = [], useFactory }: AsyncOptions): DynamicModule {
    return moduleWith({ provide: SETTINGS, inject, useFactory }, imports);
  }
}

function moduleWith(settings: Provider, imports: AsyncOptions['imports'] = []): DynamicModule {
  // Lifecycle hooks come too late for this part: Swagger's document is usually made before any of them.
  const setUp: FactoryProvider = {
    provide: SET_UP,
    inject: [SETTINGS, ModuleRef, ModulesContainer, ApplicationConfig, HttpAdapterHost],
    useFactory(
      given: EnTTModuleOptions | null,
      moduleRef: ModuleRef,
      modules: ModulesContainer,
      config: ApplicationConfig,
      host: HttpAdapterHost,
    ) {
      if (host.listening) {
        throw new DefinitionError('EnTTModule cannot be loaded lazily. Import it in the root module');
      }
      return setUpRoutes({
        settings: withExceptionFactory(given ?? {}, 'EnTTModule'),
        moduleRef,
        config,
        modules,
        eagerModules: modules.size,
        hasMiddleware: [...modules.values()].some(
          ({ metatype }) => metatype !== Attachment && 'configure' in metatype.prototype,
        ),
        pipes: new Map(),
      });
    },
  };
  Dependencies(ModuleRef, HttpAdapterHost)(Attachment);
  // A build step makes the document in preview mode, where Nest otherwise runs no provider.
  InitializeOnPreviewAllowlist.add(Attachment);
  const options = { module: Settings, imports, providers: [settings], exports: [SETTINGS] };
  // Global only because Nest initializes such modules first. It exports nothing.
  const attachment = { module: Attachment, global: true, imports: [options], providers: [setUp] };
  return { module: EnTTModule, imports: [attachment] };
}
