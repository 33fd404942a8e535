import type { App } from '../request/app';
import type { Declared } from '../response/declared';
import type { BoundParameters } from '../routes/bind-parameters';
import type { Route } from '../routes/route';
import { Carriers } from './carriers';
import { Components, type Target } from './components';
import { Operation } from './operation';
import { describeParameters } from './parameters';
import { describeResponses } from './responses';

/** A route, with what the module does for it. */
export interface Endpoint {
  readonly route: Route;
  readonly bound: BoundParameters;
  readonly returns: Declared | undefined;
  readonly hasDefault400: boolean;
}

export interface DocumentOptions {
  readonly target: Target;
  /** The app, once it has been built. */
  readonly app?: App;
  /** The `extraModels` option of `createDocument`. */
  readonly extraModels?: readonly unknown[] | undefined;
  /** Without it, a mistake is thrown. */
  onMistake?(route: Route, error: unknown): void;
}

/** Writes the metadata that Swagger reads. `read` is called while it is complete, with the extra models to pass on. */
export function describeEndpoints<T>(
  endpoints: readonly Endpoint[],
  options: DocumentOptions,
  read?: (extraModels: unknown[]) => T,
): T | undefined {
  const components = new Components(options.target);
  const carriers = new Carriers(components);
  try {
    const extraModels = describeAll(endpoints, options, components, carriers);
    return read?.(extraModels);
  } finally {
    carriers.restore();
  }
}

function describeAll(
  endpoints: readonly Endpoint[],
  { app, extraModels = [], onMistake }: DocumentOptions,
  components: Components,
  carriers: Carriers,
): unknown[] {
  const operations = new Map<Endpoint, Operation>();
  const forEach = (list: Iterable<Endpoint>, step: (endpoint: Endpoint) => void): void => {
    for (const endpoint of list) {
      try {
        step(endpoint);
      } catch (error) {
        if (!onMistake) throw error;
        onMistake(endpoint.route, error);
      }
    }
  };

  // All responses come first, so that what is sent out gets a model's plain name whatever the order of routes.
  forEach(endpoints, (endpoint) => {
    const operation = new Operation(endpoint.route, components, carriers);
    describeResponses(operation, endpoint.returns, endpoint.hasDefault400);
    operations.set(endpoint, operation);
  });
  const extras = extraModels.map((model) => carriers.swap(model, 'output'));
  forEach(operations.keys(), (endpoint) => {
    const operation = operations.get(endpoint)!;
    describeParameters(operation, endpoint.bound, app);
    operation.publish();
  });
  return extras;
}
