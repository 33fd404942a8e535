import { isModel } from 'entt-models';
import { CLASS_TRANSFORMER_PROOFS } from '../peers/class-transformer';
import { CLASS_VALIDATOR_PROOFS } from '../peers/class-validator';
import { GRAPHQL_PROOFS } from '../peers/graphql';
import { HANDLER_PROOFS } from '../peers/handlers';
import { loadPeer } from '../peers/load';
import { MAPPED_TYPE_PROOFS } from '../peers/mapped-types';
import { isReadable, NEST_PROOFS } from '../peers/nest';
import { probe, type Exports, type Proof } from '../peers/proof';
import { SWAGGER_PROOFS } from '../peers/swagger';
import type { App } from '../request/app';
import { interceptorsOf, returnsOf } from '../routes/bind-response';
import { isOurs, pipesOf } from '../routes/pipe-classes';
import { parameterTypesOf, returnedModelOf, type Route } from '../routes/route';
import { lineageOf } from '../shared';
import { unreadable, type Finding } from './findings';
import { globalPipesOf } from './globals';

const PROOFS: readonly Proof[] = [
  ...NEST_PROOFS,
  ...HANDLER_PROOFS,
  ...GRAPHQL_PROOFS,
  ...MAPPED_TYPE_PROOFS,
  ...CLASS_VALIDATOR_PROOFS,
  ...CLASS_TRANSFORMER_PROOFS,
  ...SWAGGER_PROOFS,
];

interface Failure {
  readonly proof: Proof;
  readonly exports: Exports;
}

let failures: Promise<Failure[]> | undefined;

/** A package that is not installed declares nothing, and so has nothing to prove. */
async function prove(): Promise<Failure[]> {
  const failed: Failure[] = [];
  for (const proof of PROOFS) {
    const exports = (await loadPeer(proof.package)).find((copy) => !holds(proof, copy));
    if (exports) failed.push({ proof, exports });
  }
  return failed;
}

function holds(proof: Proof, exports: Exports): boolean {
  try {
    return proof.holds(exports);
  } catch {
    return false;
  }
}

/** What the adapter can no longer read in the installed packages. `methods` are all that the app's classes have. */
export async function auditPeers(methods: readonly Route[]): Promise<Finding[]> {
  return (await (failures ??= prove())).map((failure) => ({
    subject: failure.proof.package,
    text: unreadable(failure.proof.reads),
    isFatal: isNeeded(failure, methods),
  }));
}

/** Any handler may answer with a model. It is known by the marks that its decorator leaves, whatever their names. */
function isNeeded({ proof, exports }: Failure, methods: readonly Route[]): boolean {
  if (!proof.marks) return methods.some(mayUseModels);
  const keys = Reflect.getOwnMetadataKeys(probe({ method: proof.marks(exports) }).handler) as unknown[];
  return methods.some(({ handler }) => keys.every((key) => Reflect.hasMetadata(key, handler)));
}

/** A class that extends another may have been made from a model, by a mapped type. */
function mayUseModels(method: Route): boolean {
  return (
    parameterTypesOf(method).some((type) => isModel(type) || lineageOf(type).length > 1) ||
    pipesOf(method).some(isOurs) ||
    !!(returnsOf(method) ?? returnedModelOf(method))
  );
}

/** The same for the stock pipes and serializers that the app has made. */
export function auditEnhancers(handlers: readonly Route[], app: App): Finding[] {
  const enhancers = [
    ...globalPipesOf(app.config),
    ...handlers.flatMap((route) => [...pipesOf(route), ...interceptorsOf(route, app)]),
  ];
  return [...new Set(enhancers)]
    .filter((each) => !isReadable(each))
    .map((each) => ({
      subject: '@nestjs/common',
      text: unreadable(`the options of a ${(each as object).constructor.name}`),
      isFatal: handlers.some(mayUseModels),
    }));
}
