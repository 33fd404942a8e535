import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Get, Post, Query, UseInterceptors } from '@nestjs/common';
import * as entt from 'entt-models';
import { delimited, Integer, Property, Validate } from 'entt-models';
import { EnTTPipe } from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer } from './support/app';
import { receive, received } from './support/received';
import { multipartOn } from './support/uploads';

class Size {
  @Property(Integer) width!: number;
}

class Upload {
  @Property(entt.normalized(String, entt.trim, entt.lowerCase)) @Validate(entt.email()) owner!: string;
  @Property(entt.coerced(Integer)) @Validate(entt.multipleOf(2)) pages!: number;
  @Property(entt.Bytes) digest!: Uint8Array;
  @Property(entt.timestamp('s')) expires!: Date;
  @Property(entt.recordOf(Size, { keys: entt.enumOf(['small', 'large']) })) sizes!: {
    small?: Size;
    large?: Size;
  };
}

class Filter {
  @Property(delimited(Integer)) @Validate(entt.unique()) ids: number[] = [];
  @Property([Integer]) plain: number[] = [];
}

const SENT = {
  owner: ' Sales@Example.com',
  pages: '4',
  digest: '+/8=',
  expires: 1_800_000_000,
  sizes: { small: { width: 2 } },
};
const WRITTEN = { ...SENT, owner: 'sales@example.com', pages: 4 };

describe.each(PLATFORMS)('types that convert, on %s', (platform) => {
  const { interceptors, prepare } = multipartOn(platform);

  @Controller()
  class Uploads {
    @Post() @UseInterceptors(...interceptors) create(@Body() upload: Upload) {
      receive(upload);
      return upload;
    }
    @Post('size') @UseInterceptors(...interceptors) resize(@Body('size') size: Size) {
      return size;
    }
    @Get() find(@Query() filter: Filter) {
      return filter.ids;
    }
    @Get('tags') tags(@Query('tags', new EnTTPipe({ type: delimited(String, '|') })) tags: string[]) {
      return tags;
    }
  }

  const server = useServer(platform, { controllers: [Uploads], prepare });

  function formOf(fields: object) {
    const form = new FormData();
    for (const [key, value] of Object.entries(fields))
      form.append(key, typeof value === 'string' ? value : JSON.stringify(value));
    return form;
  }

  test.each([
    ['JSON', () => SENT],
    ['a multipart form with JSON text', () => formOf(SENT)],
  ])('%s is converted on the way in and out', async (_, body) => {
    expect((await server.post('/', body())).body).toEqual(WRITTEN);
    expect(received[0]).toMatchObject({
      digest: new Uint8Array([251, 255]),
      expires: new Date(18e11),
      sizes: { small: expect.any(Size) },
    });
  });

  test('one part of a form may be a model', async () => {
    expect((await server.post('/size', formOf({ size: { width: 3 } }))).body).toEqual({ width: 3 });
  });

  test('bad input is a 400 with every issue', async () => {
    const answer = await server.post('/', {
      owner: null,
      pages: '3',
      digest: '!',
      expires: 18e11,
      sizes: { huge: { width: 1 } },
    });
    expect(refusals(answer)).toEqual([
      'owner: cantBeNull',
      'pages: notMultipleOf',
      'digest: wrongType',
      'expires: wrongType',
      'sizes.huge: invalidKey',
    ]);
  });

  test('a query is split where the type says so', async () => {
    expect((await server.get('/?ids=1,2&ids=3')).body).toEqual([1, 2, 3]);
    expect((await server.get('/tags?tags=a,b%7Cc')).body).toEqual(['a,b', 'c']);
    expect(refusals(await server.get('/?ids=1,1'))).toEqual(['ids: notUnique']);
    expect((await server.get('/?plain=1,2')).text).toContain('delimited()');
  });
});
