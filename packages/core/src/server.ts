// The entry everywhere but in a browser. There, only `configure` brings the generator.
import { generator } from './codegen/generator';
import { usePrinter } from './instance/install';
import { printValues } from './instance/printing';
import { useGenerator } from './plan/generator';

export * from './index';

useGenerator(generator);
usePrinter(printValues);
