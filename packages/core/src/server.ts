// The entry everywhere but in a browser. There, only `configure` brings the generator.
import { generator } from './codegen/generator';
import { useGenerator } from './plan/generator';

export * from './index';

useGenerator(generator);
