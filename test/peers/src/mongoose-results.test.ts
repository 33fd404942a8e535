import { describe, expect, test } from '@jest/globals';
import { DateOnly, Integer, parsePatch, Property, recordOf, Serializable, Validate, min } from 'entt-models';
import mongoose from 'mongoose';
import { sent, useZone, ZONES } from './support/returns';

const { Schema, Types, model } = mongoose;

const Authors = model('Author', new Schema({ name: String, token: String }));
const Books = model(
  'Book',
  new Schema({
    title: String,
    note: String,
    price: Schema.Types.Decimal128,
    published: Date,
    author: { type: Schema.Types.ObjectId, ref: 'Author' },
    editors: [{ type: Schema.Types.ObjectId, ref: 'Author' }],
    chapters: [{ pages: Number, draft: String }],
    stock: { type: Map, of: Number },
    shelf: { row: Number },
  }),
);

class Author {
  @Property(String) id!: string;
  @Property(String) name!: string;
}
class Chapter {
  @Property(Integer) @Validate(min(1)) pages!: number;
}
class Shelf {
  @Property(Integer) row!: number;
}
class Book {
  @Property(String) @Serializable({ alias: 'id' }) _id!: string;
  @Property(String, { optional: true }) note?: string;
  @Property(Number) price!: number;
  @Property(DateOnly) published!: Date;
  @Property(Author, { optional: true }) author?: Author;
  @Property([Author], { optional: true }) editors?: Author[];
  @Property([Chapter]) chapters!: Chapter[];
  @Property(recordOf(Integer)) stock!: Record<string, number>;
  @Property(Shelf, { optional: true }) shelf?: Shelf;
}

const [id, authorId] = ['507f1f77bcf86cd799439011', '507f191e810c19729de860ea'];
const stored = () => ({
  _id: new Types.ObjectId(id),
  title: 'Not declared',
  note: null,
  price: Types.Decimal128.fromString('19.90'),
  published: new Date('2027-01-05'),
  author: new Types.ObjectId(authorId),
  editors: [new Types.ObjectId(authorId)],
  chapters: [{ pages: 3, draft: 'secret' }],
  stock: { oslo: 2 },
});
const BOOK = { id, price: 19.9, published: '2027-01-05', chapters: [{ pages: 3 }], stock: { oslo: 2 } };

describe.each(ZONES)('Mongoose in %s', (zone, offset) => {
  useZone(zone, offset);

  test('a document and a lean row go out alike, without the references that were not populated', async () => {
    expect(await sent([Book], [Books.hydrate(stored()), stored()])).toEqual([BOOK, BOOK]);
  });

  test('a day at local midnight is that day', async () => {
    expect(await sent(Book, Books.hydrate({ ...stored(), published: new Date(2027, 0, 5) }))).toEqual(BOOK);
  });
});

test('a populated reference is written by its model', async () => {
  const author = Authors.hydrate({ _id: authorId, name: 'Writer', token: 'secret' });
  const book = Books.hydrate(stored()).set({ author, editors: [author], shelf: { row: 4 } });
  const written = { id: authorId, name: 'Writer' };
  expect(await sent(Book, book)).toEqual({ ...BOOK, author: written, editors: [written], shelf: { row: 4 } });
});

test('a reference that was not populated is text in a String field, and an error in a required model', async () => {
  class Keys {
    @Property(String) author!: string;
    @Property([String]) editors!: string[];
    @Property(String) price!: string;
  }
  class Signed {
    @Property(Author) author!: Author;
  }
  const book = Books.hydrate(stored());
  expect(await sent(Keys, book)).toEqual({ author: authorId, editors: [authorId], price: '19.90' });
  expect(await sent(Signed, book)).toContain('author: must be an object (it was not loaded');
});

test('an ObjectId in a number field is an error', async () => {
  class Numbered {
    @Property(Integer) _id!: number;
  }
  expect(await sent(Numbered, stored())).toMatch(/_id: must be .*the row has a value of type ObjectId/);
});

test('a document takes a patch, and changes only what was sent', async () => {
  const book = Books.hydrate(stored()).set({ ...parsePatch(Book, { note: 'Signed' }) });
  expect(book.getChanges()).toEqual({ $set: { note: 'Signed' } });
  expect(await sent(Book, book)).toEqual({ ...BOOK, note: 'Signed' });
});
