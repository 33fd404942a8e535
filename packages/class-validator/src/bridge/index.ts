import { mixFamilies } from './mixing';

// A class that takes `ModelOptions` from here loads the bridge, so the old packages cannot take it for one with no rules.
export { classValidatorErrors, ModelOptions } from 'entt-models/class-validator';
export { accelerate, type Accelerated, type Compilation } from './accelerate/pipe';
export { modelOf, type PipeOptions } from './foreign/model-of';
export { Bridged } from './mirror/bridged';
export { transformsIn } from './mirror/transforms';

// Loading this entry is what lets the two kinds of class mix.
mixFamilies();
