import multipart from '@fastify/multipart';
import { afterAll, describe, expect, test } from '@jest/globals';
import { Body, Controller, Post, UploadedFile, UseInterceptors } from '@nestjs/common';
import { AnyFilesInterceptor, FileInterceptor } from '@nestjs/platform-express';
import { ApiProperty } from '@nestjs/swagger';
import {
  Entity,
  fileOf,
  instanceOf,
  Integer,
  minLength,
  Property,
  Validate,
  enumOf,
  unionOf,
} from 'entt-models';
import { EnTTPipe } from 'entt-models/nestjs';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { refusals, useServer, useStarter, type Platform, type Setup } from './support/app';
import { documentOf } from './support/documents';
import { Line } from './support/models';
import { receive, received } from './support/received';
import { route } from './support/route';

class Page {
  @Property(Integer) number!: number;
  @Property(fileOf(), { optional: true }) scan?: File;
}

@Entity({ naming: 'snake_case' })
class Claim {
  @Property(String) @Validate(minLength(2)) title!: string;
  @Property(fileOf({ maxSize: 10, types: ['text/*'] })) mainReceipt!: File;
  @Property([fileOf()], { optional: true }) photos?: File[];
  @Property([Page], { optional: true }) pages?: Page[];
  @Property(Line, { optional: true }) line?: Line;
}

class Note {
  @Property(instanceOf(File), { optional: true }) file?: File;
}

const text = (content: string, name = 'a.txt') => new File([content], name, { type: 'text/plain' });

function form(...entries: [string, string | File][]): FormData {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

const folder = mkdtempSync(join(tmpdir(), 'entt-uploads-'));
afterAll(() => rmSync(folder, { recursive: true }));

function onExpress(type: unknown, options = {}): Setup {
  return { controllers: [route(Body(), [type], UseInterceptors(AnyFilesInterceptor(options)))] };
}

function onFastify(type: unknown, options = {}): Setup {
  return { controllers: [route(Body(), [type])], prepare: (app) => app.register(multipart, options) };
}

describe.each<[string, Platform, Setup]>([
  ["multer's memory", 'express', onExpress(Claim)],
  ["multer's disk", 'express', onExpress(Claim, { dest: folder })],
  ["Fastify's streams", 'fastify', onFastify(Claim)],
  ["Fastify's attached parts", 'fastify', onFastify(Claim, { attachFieldsToBody: true })],
])('uploads from %s', (_name, platform, setup) => {
  const server = useServer(platform, setup);

  test('fill their fields with files that have their names, types and contents', async () => {
    await server.post('/', form(['title', 'Taxi'], ['main_receipt', text('Paid', 'reçu 領収.txt')]));
    const [claim] = received;
    expect([claim instanceof Claim, claim.title, claim.mainReceipt instanceof File]).toEqual([
      true,
      'Taxi',
      true,
    ]);
    const { name, type } = claim.mainReceipt;
    expect([name, type, await claim.mainReceipt.text()]).toEqual(['reçu 領収.txt', 'text/plain', 'Paid']);
  });

  test.each([1, 2])('fill a list with %d, and the fields of nested models', async (count) => {
    const photos = Array.from({ length: count }, (_, index): [string, File] => ['photos', text(`${index}`)]);
    await server.post(
      '/',
      form(
        ['title', 'Taxi'],
        ['main_receipt', text('')],
        ...photos,
        ['pages[0][number]', '1'],
        ['pages[1][number]', '2'],
        ['pages[1][scan]', text('Two')],
      ),
    );
    const [{ photos: got, pages }] = received;
    expect(await Promise.all(got.map((file: File) => file.text()))).toEqual(['0', '1'].slice(0, count));
    expect([pages[0].scan, pages[1].number, await pages[1].scan.text()]).toEqual([undefined, 2, 'Two']);
  });

  test('are refused together with the other fields', async () => {
    const post = async (...receipts: (string | File)[]) =>
      refusals(
        await server.post(
          '/',
          form(['title', 'T'], ...receipts.map((each): [string, string | File] => ['main_receipt', each])),
        ),
      );
    expect(await post(text('Far too much text'))).toEqual([
      'title: isTooShort',
      'main_receipt: fileTooLarge',
    ]);
    expect(await post(new File([''], 'a.png', { type: 'image/png' }))).toContain(
      'main_receipt: wrongFileType',
    );
    expect(await post()).toContain('main_receipt: required');
    expect(await post('text')).toContain('main_receipt: wrongType');
    expect(await post(text('a'), text('b'))).toContain('main_receipt: wrongType');
    expect(received).toEqual([]);
  });

  test('are read as JSON in a field that holds no file, if they say that they are, and otherwise refused', async () => {
    const post = (line: Blob) =>
      server.post('/', form(['title', 'Taxi'], ['main_receipt', text('')], ['line', line as File]));
    await post(new Blob(['{"unit_price":3}'], { type: 'application/json' }));
    expect(received[0].line).toMatchObject({ unitPrice: 3 });
    expect(refusals(await post(text('3')))).toEqual(['line: wrongType']);
  });

  test('cannot be made up in JSON', async () => {
    const forged = { fieldname: 'main_receipt', path: import.meta.filename, type: 'text/plain', size: 1 };
    expect(refusals(await server.post('/', { title: 'Taxi', main_receipt: forged }))).toEqual([
      'main_receipt: wrongType',
    ]);
  });
});

describe('on Express', () => {
  const start = useStarter('express');

  test('instanceOf(File) and a single key are filled from FileInterceptor', async () => {
    const single = UseInterceptors(FileInterceptor('file'));
    for (const [parameter, type, pick] of [
      [Body(), Note, (note: Note) => note.file!],
      [Body('file', new EnTTPipe({ type: fileOf() })), Object, (file: any) => file],
    ] as const) {
      const server = await start({ controllers: [route(parameter, [type], single)] });
      await server.post('/', form(['file', text('Hello')]));
      expect(await pick(received[0]).text()).toBe('Hello');
    }
  });

  test('a file that nothing takes is an unknown key', async () => {
    const parameter = Body(new EnTTPipe({ unknownKeys: 'reject' }));
    const server = await start({
      controllers: [route(parameter, [Note], UseInterceptors(AnyFilesInterceptor()))],
    });
    expect(refusals(await server.post('/', form(['pièce', text('a')])))).toEqual(['pièce: unknownKey']);
  });

  test('a route without an interceptor names what is missing', async () => {
    const server = await start({ controllers: [route(Body(), [Note])] });
    expect((await server.post('/', form(['file', text('a')]))).status).toBe(500);
    expect(String(server.logs)).toContain('FileInterceptor');
  });

  test('a storage that keeps no content is named', async () => {
    const storage = {
      _handleFile: (_request: unknown, file: any, done: any) =>
        file.stream.resume().on('end', () => done(null, { path: 'https://files.example/a' })),
      _removeFile: (_request: unknown, _file: unknown, done: any) => done(null),
    };
    const server = await start(onExpress(Note, { storage }));
    expect((await server.post('/', form(['file', text('a')]))).status).toBe(500);
    expect(String(server.logs)).toContain('was not kept');
  });

  test('a file that the model does not declare stays with @UploadedFile, and in the document', async () => {
    @Entity({ unknownKeys: 'reject' })
    class Avatar {
      @Property(String) title!: string;
      @ApiProperty({ type: 'string', format: 'binary' }) file: unknown;
    }
    @Controller()
    class Avatars {
      @Post() @UseInterceptors(FileInterceptor('file')) add(
        @Body() avatar: Avatar,
        @UploadedFile() file: any,
      ) {
        receive(avatar.title, file.size);
      }
    }
    const server = await start({ controllers: [Avatars] });
    await server.post('/', form(['title', 'Me'], ['file', text('abc')]));
    expect(received).toEqual(['Me', 3]);
    const { properties, required } = (await documentOf(server.app)).components.schemas.Avatar;
    expect([properties.file, required]).toEqual([{ type: 'string', format: 'binary' }, ['title', 'file']]);
  });

  test('a list whose items may have nothing but a file is refused, as their indexes may have moved', async () => {
    class Slide {
      @Property(String, { optional: true }) caption?: string;
      @Property(fileOf(), { optional: true }) scan?: File;
    }
    class Deck {
      @Property([Slide]) slides!: Slide[];
    }
    const server = await start(onExpress(Deck));
    expect(
      (await server.post('/', form(['slides[0][scan]', text('a')], ['slides[1][caption]', 'Two']))).status,
    ).toBe(500);
    expect(String(server.logs)).toContain('cannot be matched with its Slide');
  });

  test('a union may have a file in one option', async () => {
    class Upload {
      @Property(enumOf(['file'])) kind!: 'file';
      @Property(fileOf()) file!: File;
    }
    class Link {
      @Property(enumOf(['link'])) kind!: 'link';
    }
    const parameter = Body(new EnTTPipe({ type: unionOf(Upload, Link) }));
    const server = await start({
      controllers: [route(parameter, [Object], UseInterceptors(FileInterceptor('file')))],
    });
    await server.post('/', form(['kind', 'file'], ['file', text('a')]));
    expect(received[0]).toBeInstanceOf(Upload);
  });

  test('the document offers JSON only if no file is required', async () => {
    const mediaTypesOf = async (type: unknown) =>
      Object.keys((await documentOf((await start(onExpress(type))).app)).paths['/'].post.requestBody.content);
    expect(await mediaTypesOf(Claim)).toEqual(['multipart/form-data']);
    expect(await mediaTypesOf(Note)).toEqual(['application/json', 'multipart/form-data']);
  });
});

describe('on Fastify', () => {
  const start = useStarter('fastify');

  test("'keyValues' gives a file of bytes alone, and is refused where the type matters", async () => {
    const options = { attachFieldsToBody: 'keyValues' };
    await (await start(onFastify(Note, options))).post('/', form(['file', text('Hello')]));
    expect(await received[0].file.text()).toBe('Hello');
    const typed = await start(onFastify(Claim, options));
    expect((await typed.post('/', form(['title', 'Taxi'], ['main_receipt', text('a')]))).status).toBe(500);
    expect(String(typed.logs)).toContain("'keyValues' drops the media type");
  });

  test.each([true, false])(
    'a file that was cut off is a 413 (throwFileSizeLimit: %s)',
    async (throwFileSizeLimit) => {
      const server = await start(onFastify(Note, { limits: { fileSize: 2 }, throwFileSizeLimit }));
      expect([(await server.post('/', form(['file', text('Hello')]))).status, received]).toEqual([413, []]);
    },
  );

  test('a broken request is a 400', async () => {
    const answer = await (
      await start(onFastify(Note))
    ).post('/', '--a\r\nbroken', { 'content-type': 'multipart/form-data' });
    expect(answer.status).toBe(400);
  });

  test('parts that no guard has seen are read only for a type with files, and its siblings', async () => {
    @Controller()
    class Pages {
      @Post('plain') plain(@Body() _line: Line) {}
      @Post('keys') keys(
        @Body('number') number: number,
        @Body('scan', new EnTTPipe({ type: fileOf() })) scan: File,
      ) {
        receive(number, scan.size);
      }
    }
    const server = await start({ controllers: [Pages], prepare: (app) => app.register(multipart) });
    expect(refusals(await server.post('/plain', form(['unit_price', '1'])))).toEqual([': required']);
    await server.post('/keys', form(['number', '2'], ['scan', text('abc')]));
    expect(received).toEqual([2, 3]);
  });

  test('a file that onFile has consumed is not taken for an empty one', async () => {
    const onFile = async (part: any) => void (await part.file.toArray());
    const server = await start(onFastify(Note, { attachFieldsToBody: true, onFile }));
    expect((await server.post('/', form(['file', text('Hello')]))).status).toBe(500);
    expect(String(server.logs)).toContain('was not kept');
  });
});
