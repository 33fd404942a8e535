import { misuse } from '../issues/errors';
import type { Loose } from '../shared/objects';
import { fromForeign } from './foreign';
import { PASS, type Rule } from './rule';

type Validator = (...args: Loose[]) => Error | string | null | undefined;

/** Without this last argument, a validator refuses to be called outside React. */
const CALL_DIRECTLY = 'SECRET_DO_NOT_PASS_THIS_OR_YOU_WILL_BE_FIRED';

/** Makes a rule of a validator from the prop-types package. */
export function propType(validator: Validator & { isRequired?: unknown }): Rule {
  if (typeof validator !== 'function') misuse('propType needs a validator, such as PropTypes.string');
  if (validator.isRequired === validator) {
    misuse(
      'prop-types checks nothing in its production build, which NODE_ENV=production selects: use another kind of rule',
    );
  }
  return {
    '~rule': true,
    always: true,
    run(value, { instance, field = 'value' }) {
      // A validator is handed all the props, and may read the others.
      const props: unknown = Object.create(Object(instance) as object, { [field]: { value } });
      const error = validator(props, field, 'model', 'field', field, CALL_DIRECTLY);
      return error ? [fromForeign(typeof error === 'string' ? { message: error } : error, value)] : PASS;
    },
  };
}
