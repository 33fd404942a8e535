import { beforeAll, describe, expect, test } from '@jest/globals';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { copyBuild } from '../../scripts/shared/workspace';
import { emptyFolder, writeFiles } from '../support/projects';
import { root, run } from '../support/shell';

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

describe.each([
  [11, join(root, 'packages/nestjs-11')],
  [12, root],
])('beside the compiler plugin of Swagger %i', (_, home) => {
  // The project and its copy of the build find NestJS in a folder above them.
  const project = emptyFolder(join(home, '.cache'));
  let document: any;
  const responseOf = (path: string) =>
    document.paths[path].get.responses[200].content['application/json'].schema;

  beforeAll(async () => {
    cpSync(join(import.meta.dirname, 'plugin'), project, { recursive: true });
    copyBuild(project);
    writeFiles(project, { 'package.json': { type: 'commonjs' } });
    await run(project, 'node', 'compile.mjs', 'users.controller.ts');
    document = JSON.parse(await run(project, 'node', 'users.controller.js'));
  });

  test('@Returns wins over the return type', () => {
    expect(responseOf('/user')).toEqual(ref('UserView'));
    expect(responseOf('/users')).toEqual({ type: 'array', items: ref('UserView') });
    expect(JSON.stringify(document)).not.toContain('passwordHash');
  });

  test('a model is described inside a class that only the plugin describes', () => {
    const { members, office } = document.components.schemas.Team.properties;
    expect(responseOf('/team')).toEqual(ref('Team'));
    expect([members.items, office.properties.manager]).toEqual([ref('UserView'), ref('UserView')]);
  });

  test('classes that the migrate command has converted keep their limits and formats', async () => {
    const schemas = async () => {
      await run(project, 'node', 'compile.mjs', 'order.dto.ts');
      return JSON.parse(await run(project, 'node', 'order.dto.js'));
    };
    const before = await schemas();
    expect(
      await run(project, 'node', join(root, 'dist/cli.js'), 'migrate', '--write', 'order.dto.ts'),
    ).toContain('Converted 3 classes');

    expect(before.Line.properties.quantity).toMatchObject({ minimum: 1, maximum: 99 });
    expect(await schemas()).toEqual(before);
  });

  test("a field's comment is its description", () => {
    expect(document.components.schemas.UserView.properties).toEqual({
      name: { type: 'string', description: 'As shown to others', examples: ['Ann'] },
    });
  });
});
