import type {
  CanActivate,
  DynamicModule,
  ExecutionContext,
  FactoryProvider,
  ModuleMetadata,
  OnModuleInit,
} from '@nestjs/common';
import { APP_GUARD, HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core';
import type { EnTTModuleOptions } from './options';
import { refuseBrokenBodies } from './request/broken-bodies';
import { markRequest, type App } from './request/request-validator';
import { setUpRoutes } from './routes/set-up';

const SETTINGS = Symbol('EnTTModuleOptions');

type AsyncOptions = Pick<ModuleMetadata, 'imports'> &
  Pick<FactoryProvider<EnTTModuleOptions>, 'inject' | 'useFactory'>;

/** A guard only because that is the cheapest hook that sees each request and knows its app. It refuses nothing. */
class Integration implements CanActivate, OnModuleInit {
  constructor(
    private readonly app: App,
    private readonly host: HttpAdapterHost,
  ) {}

  onModuleInit(): void {
    // An app without HTTP has no adapter.
    if (this.host.httpAdapter) refuseBrokenBodies(this.host.httpAdapter, this.app);
  }

  canActivate(context: ExecutionContext): boolean {
    if (context.getType() === 'http') markRequest(context.getArgByIndex(0), this.app);
    return true;
  }
}

/** Checks the parameters, writes the responses and documents the routes of every controller in the app. */
export class EnTTModule {
  /** Import it once, in the root module. */
  static forRoot(options: EnTTModuleOptions = {}): DynamicModule {
    return EnTTModule.forRootAsync({ useFactory: () => options });
  }

  /** `forRoot`, with options that need providers, such as a translation service. */
  static forRootAsync({ imports = [], inject = [], useFactory }: AsyncOptions): DynamicModule {
    const integration: FactoryProvider = {
      provide: APP_GUARD,
      inject: [SETTINGS, ModuleRef, ModulesContainer, HttpAdapterHost],
      useFactory(
        settings: EnTTModuleOptions,
        moduleRef: ModuleRef,
        modules: ModulesContainer,
        host: HttpAdapterHost,
      ) {
        // Lifecycle hooks come too late: Swagger's document is usually made before any of them.
        setUpRoutes(modules, settings);
        return new Integration({ settings, moduleRef }, host);
      },
    };
    return {
      module: EnTTModule,
      imports,
      providers: [{ provide: SETTINGS, inject, useFactory }, integration],
    };
  }
}
