import { misuse } from '../issues/errors';
import type { Loose } from '../shared/objects';
import { PASS, type Rule } from './rule';

/** Without this last argument, a validator refuses to be called outside React. */
const CALL_DIRECTLY = 'SECRET_DO_NOT_PASS_THIS_OR_YOU_WILL_BE_FIRED';

/** Makes a rule of a validator from the prop-types package. */
export function propType(validator: ((...args: Loose[]) => Error | null) & { isRequired?: unknown }): Rule {
  if (validator.isRequired === validator) {
    misuse(
      'prop-types checks nothing in its production build, which NODE_ENV=production selects: use another kind of rule',
    );
  }
  return {
    '~rule': true,
    always: true,
    run(value, { field = 'value' }) {
      const error = validator({ [field]: value }, field, 'model', 'field', field, CALL_DIRECTLY);
      return error
        ? [{ code: 'invalid', message: error.message.replace(/ of value `.*`(?= supplied)/s, '') }]
        : PASS;
    },
  };
}
