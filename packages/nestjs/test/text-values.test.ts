import { describe, expect, test } from '@jest/globals';
import { Controller, Get, Headers, Query } from '@nestjs/common';
import { delimited, from, Integer, jsonText, Property } from 'entt-models';
import { EnTTPipe } from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer } from './support/app';
import { documentOf, ref, VERSIONS } from './support/documents';

class Range {
  @Property(Integer) min!: number;
}

class Filter {
  @Property(jsonText(Range), { optional: true }) range?: Range;
}

class Sent {
  @Property([Integer], { optional: true }) @from('X-Ids') ids?: number[];
  @Property([String], { optional: true }) @from('if-match') tags?: string[];
  @Property(delimited(String, '|'), { optional: true }) @from('x-path') path?: string[];
  @Property(jsonText([Range]), { optional: true }) @from('x-ranges') ranges?: Range[];
}

@Controller()
class Searches {
  @Get('query') query(
    @Query() { range }: Filter,
    @Query('ids', new EnTTPipe({ type: jsonText([Integer]), optional: true })) ids?: number[],
  ) {
    return { range, ids };
  }
  @Get('headers') headers(@Headers() { ids, tags, path, ranges }: Sent) {
    return { ids, tags, path, ranges };
  }
}

describe.each(PLATFORMS)('on %s', (platform) => {
  const server = useServer(platform, { controllers: [Searches] });

  test('a query may send a value as JSON text', async () => {
    expect((await server.get('/query?range={"min":3}&ids=[]')).body).toEqual({ range: { min: 3 }, ids: [] });
    expect(refusals(await server.get('/query?range={"min":"3"}'))).toEqual(['range.min: wrongType']);
    expect(refusals(await server.get('/query?range={min'))).toEqual(['range: invalidJson']);
  });

  test('a header sends a list with commas, unless its type says otherwise', async () => {
    const headers = {
      'x-ids': '1, 2,3',
      'if-match': '"a,b", W/"c"',
      'x-path': 'a,b|c',
      'x-ranges': '[{"min":1},{"min":2}]',
    };
    expect((await server.get('/headers', headers)).body).toEqual({
      ids: [1, 2, 3],
      tags: ['"a,b"', 'W/"c"'],
      path: ['a,b', 'c'],
      ranges: [{ min: 1 }, { min: 2 }],
    });
  });

  test.each(VERSIONS)('JSON text is documented as content in %s', async (version) => {
    const { paths } = await documentOf(server.app, version);
    expect(paths['/query'].get.parameters[0]).toEqual({
      name: 'range',
      in: 'query',
      required: false,
      content: { 'application/json': { schema: ref('Range') } },
    });
  });

  test('a header with another separator than a comma is documented as text', async () => {
    const { parameters } = (await documentOf(server.app)).paths['/headers'].get;
    expect(parameters.find(({ name }: any) => name === 'x-path').schema).toEqual({ type: 'string' });
  });
});
