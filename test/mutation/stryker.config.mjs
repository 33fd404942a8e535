export default {
  mutate: ['packages/core/src/{plan,load,edit,patch,validate,instance,watch}/*.ts'],
  plugins: ['./test/mutation/runner.mjs'],
  testRunner: 'core',
  coverageAnalysis: 'perTest',
  ignorePatterns: ['/*', '!/packages', '/packages/*', '!/packages/core', '!/docs', '!/package.json'],
  disableTypeChecks: false,
  timeoutMS: 3000,
  testRunnerNodeArgs: ['--max-old-space-size=1024'],
  reporters: ['progress-append-only', 'clear-text', 'html', 'json'],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { high: 85, low: 75 },
};
