export { withModels } from './calls';
export { constraint } from './constraint';
export { intersectionOf, omitOf, partialOf, pickOf, withTransforms } from './mapped-types';
export { ModelOptions } from './options';
export { ifGiven, inGroups, notEmpty, textRule, validateIf, validNested } from './rules';
export { Transformed, TransformedAlways, typed } from './transforms';
export { converted, discriminated, nullish, unchecked, withMessage } from './types';
