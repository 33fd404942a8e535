// Pipes as plain data, and the way from there to a `ValidationPipe` or a subclass of it.
import { HttpException, ValidationPipe, type ArgumentMetadata, type ValidationError } from '@nestjs/common';
import { keyOf, seldom } from './generated-classes';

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
