import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

/** Gives a function that compiles and runs a file as a Nest app's compiler would, with these packages. */
export function loader(packageOf: (name: string, load: (path: string) => any) => unknown) {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    // Otherwise forbidNonWhitelisted would refuse every instance that has a field with no decorator.
    useDefineForClassFields: false,
  };
  const modules = new Map<string, object>();
  return function load(path: string): any {
    const file = [`${path}.ts`, join(path, 'index.ts')].find((each) => existsSync(each)) ?? path;
    if (!modules.has(file)) {
      const { outputText } = ts.transpileModule(readFileSync(file, 'utf8'), { compilerOptions });
      const require = (name: string) =>
        name.startsWith('.') ? load(join(dirname(file), name)) : packageOf(name, load);
      new Function('exports', 'require', outputText)(modules.set(file, {}).get(file), require);
    }
    return modules.get(file);
  };
}
