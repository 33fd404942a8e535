import { plainToInstance } from 'class-transformer';
import { validate as check, type ValidationError } from 'class-validator';
import { withModels } from 'entt-models/class-validator';

export async function errorsIn<T extends object>(
  type: new () => T,
  input: object,
): Promise<ValidationError[]> {
  return withModels({ validate: check })(withModels({ plainToInstance })(type, input));
}
