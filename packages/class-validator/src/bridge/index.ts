export { accelerate, type Accelerated, type Compilation } from './accelerate/pipe';
