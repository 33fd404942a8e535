// Pipes as plain data, and the way from there to a `ValidationPipe` or a subclass of it.
import { HttpException, ValidationPipe, type ArgumentMetadata, type ValidationError } from '@nestjs/common';
import fc from 'fast-check';
import { keyOf, seldom, someOf, sparse } from './generated-classes';

const flag = (times: number) => someOf(times, true, true, true, false);

/** Every option of the pipe that is plain data, and a name for the two that are not. */
export const pipeOptions = sparse({
  transform: fc.constantFrom(true, true, false, undefined),
  whitelist: flag(2),
  forbidNonWhitelisted: flag(5),
  forbidUnknownValues: flag(6),
  skipMissingProperties: flag(6),
  skipNullProperties: flag(8),
  skipUndefinedProperties: flag(8),
  stopAtFirstError: flag(5),
  groups: someOf<string[]>(5, ['x'], ['y', 'z'], []),
  strictGroups: flag(6),
  always: flag(6),
  dismissDefaultMessages: flag(12),
  disableErrorMessages: flag(16),
  enableDebugMessages: flag(16),
  validationError: someOf<object>(6, { target: true }, { value: false }, { target: false, value: true }),
  errorHttpStatusCode: someOf(8, 422),
  errorFormat: someOf(8, 'grouped'),
  maxErrorMessagesLength: someOf(12, 30),
  validateCustomDecorators: flag(4),
  expectedType: someOf(12, 'the class'),
  exceptionFactory: someOf(3, 'whole errors'),
  transformOptions: seldom(
    2,
    sparse({
      enableImplicitConversion: flag(2),
      excludeExtraneousValues: flag(8),
      exposeDefaultValues: flag(4),
      exposeUnsetFields: someOf(3, false, false, true),
      enableCircularCheck: flag(8),
      excludePrefixes: someOf<string[]>(6, ['_'], ['a', 'k'], []),
      groups: someOf<string[]>(4, ['x'], ['y'], []),
      version: someOf(4, 0, 1, 2, 3),
      strategy: someOf(10, 'excludeAll', 'exposeAll'),
      ignoreDecorators: flag(30),
      targetMaps: someOf<unknown[]>(30, []),
    }),
  ),
});

const SUBCLASSES = {
  exempting: class extends ValidationPipe {
    protected override toValidate(metadata: ArgumentMetadata) {
      return metadata.data !== 'x' && super.toValidate(metadata);
    }
  },
  wording: class extends ValidationPipe {
    protected override flattenValidationErrors(errors: ValidationError[]) {
      return super.flattenValidationErrors(errors).map((message) => `${message}!`);
    }
  },
  regrouping: class extends ValidationPipe {
    protected override toValidate(metadata: ArgumentMetadata) {
      const groups = metadata.data ? [metadata.data] : undefined;
      if (groups || this.validatorOptions.groups) Object.assign(this.validatorOptions, { groups });
      return super.toValidate(metadata);
    }
  },
  reshaping: class extends ValidationPipe {
    protected override toValidate(metadata: ArgumentMetadata) {
      this.transformOptions = metadata.data ? { groups: [metadata.data] } : undefined!;
      return super.toValidate(metadata);
    }
  },
  stricter: class extends ValidationPipe {
    protected override validate(object: object, options?: object) {
      return super.validate(object, { ...options, whitelist: true, forbidNonWhitelisted: true });
    }
  },
  wrapping: class extends ValidationPipe {
    override async transform(value: unknown, metadata: ArgumentMetadata) {
      return { data: await super.transform(value, metadata) };
    }
  },
};

export const subclasses = seldom(5, keyOf(SUBCLASSES));

export function pipeFor(
  subclass: keyof typeof SUBCLASSES | undefined,
  options: any,
  type: unknown,
): ValidationPipe {
  const whole = { ...options };
  if (options.expectedType) whole.expectedType = type;
  if (options.exceptionFactory) whole.exceptionFactory = async (errors: []) => new HttpException(errors, 418);
  return new (subclass ? SUBCLASSES[subclass] : ValidationPipe)(whole);
}
