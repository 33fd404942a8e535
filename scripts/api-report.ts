// Compares the built declarations with the reports in test/api, or with --update rewrites the reports.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { copyBuild, root, scratchFolder } from './shared/workspace';

const isUpdate = process.argv.includes('--update');

// Here the core is an installed package, so an adapter's report imports its types and does not repeat them.
const scratch = scratchFolder();
const manifest = join(scratch, 'package.json');
writeFileSync(manifest, JSON.stringify({ name: 'entt-models', type: 'module' }));
copyBuild(scratch);

/** The declaration file of each entry point, so that a new one cannot go without a report. One language stands for all. */
function declarationFiles(): string[] {
  const entries: Record<string, { import?: { types: string } }> = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  ).exports;
  return Object.values(entries).flatMap((entry) =>
    entry.import ? [entry.import.types.replace('*', 'en')] : [],
  );
}

function matchesReport(declarations: string): boolean {
  const file = join(scratch, relative('dist', declarations).replace(sep, '.'));
  cpSync(join(root, declarations), file);
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: manifest,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: file,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'es2022', module: 'nodenext', types: [], skipLibCheck: true },
          files: [file],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: basename(file, '.d.ts'),
        reportFolder: join(root, 'test/api'),
        reportTempFolder: scratch,
        // A type that is not exported still shapes the signatures that use it.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  return Extractor.invoke(config, { localBuild: isUpdate, printApiReportDiff: !isUpdate }).succeeded;
}

if (declarationFiles().map(matchesReport).includes(false)) {
  console.error('The public API differs from its report. If that is intended, run "npm run api".');
  process.exitCode = 1;
}
