export { withModels } from './calls';
export { constraint } from './constraint';
export { classValidatorErrors, type RefusalOptions } from './errors';
export { intersectionOf, omitOf, partialOf, pickOf, withTransforms } from './mapped-types';
export { ModelOptions, type ClassOptions } from './options';
export {
  hasItems,
  ifGiven,
  inGroups,
  notEmpty,
  ofType,
  textLength,
  textRule,
  validateIf,
  validNested,
} from './rules';
export {
  bothWays,
  Exposed,
  toClassOnly,
  toPlainOnly,
  Transformed,
  TransformedAlways,
  typed,
} from './transforms';
export { among, converted, discriminated, implied, nullish, ruleless, withMessage } from './types';
export { unchecked } from './unchecked';
