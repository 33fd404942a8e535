import { beforeEach } from '@jest/globals';
import { configure } from 'entt-models';

declare const ENGINE: 'generated' | 'interpreted';

/** Whether this run of the suite uses generated code. */
export const isGenerated = ENGINE === 'generated';

function restoreSettings() {
  configure({
    codegen: isGenerated,
    messages: undefined,
    onIssue: undefined,
    omitEmpty: false,
    limits: { depth: 256, issues: 100 },
  });
}

restoreSettings();
beforeEach(restoreSettings);
