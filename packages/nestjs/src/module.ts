import { Dependencies, type DynamicModule, type FactoryProvider, type ModuleMetadata } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core';
import { DefinitionError } from 'entt-models';
import { Attachment, SET_UP } from './attachment';
import type { EnTTModuleOptions } from './options';
import { setUpRoutes } from './routes/set-up';

const SETTINGS = Symbol('EnTTModuleOptions');

type AsyncOptions = Pick<ModuleMetadata, 'imports'> &
  Pick<FactoryProvider<EnTTModuleOptions>, 'inject' | 'useFactory'>;

/** Checks the parameters, writes the responses and documents the routes of every controller in the app. */
export class EnTTModule {
  /** Import it once, in the root module. */
  static forRoot(options: EnTTModuleOptions = {}): DynamicModule {
    return EnTTModule.forRootAsync({ useFactory: () => options });
  }

  /** `forRoot`, with options that need providers, such as a translation service. */
  static forRootAsync({ imports = [], inject = [], useFactory }: AsyncOptions): DynamicModule {
    // Lifecycle hooks come too late for this part: Swagger's document is usually made before any of them.
    const setUp: FactoryProvider = {
      provide: SET_UP,
      inject: [SETTINGS, ModuleRef, ModulesContainer, HttpAdapterHost],
      useFactory(
        settings: EnTTModuleOptions,
        moduleRef: ModuleRef,
        modules: ModulesContainer,
        host: HttpAdapterHost,
      ) {
        if (host.listening) {
          throw new DefinitionError('EnTTModule cannot be loaded lazily. Import it in the root module');
        }
        return setUpRoutes(modules, { settings, moduleRef, pipes: new Map() });
      },
    };
    Dependencies(ModuleRef, ApplicationConfig, HttpAdapterHost)(Attachment);
    const providers = [{ provide: SETTINGS, inject, useFactory }, setUp];
    // Global only because Nest initializes such modules first. It exports nothing.
    return { module: EnTTModule, imports: [{ module: Attachment, global: true, imports, providers }] };
  }
}
