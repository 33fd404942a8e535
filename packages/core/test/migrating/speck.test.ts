import { expect } from '@jest/globals';
import { check, defineModel, issuesOf, min, propType, unionOf } from 'entt-models';
import PropTypes from 'prop-types';
import { brief } from '../support/issues';
import { rows } from './guide';

const Product = defineModel(
  'Product',
  { id: { rules: propType(PropTypes.number.isRequired) }, price: { type: Number, default: 0 } },
  { contexts: { create: { exclude: ['id'], rules: { price: min(1) } } } },
);

rows('Speck', {
  PropTypes() {
    expect(Product.cast({ id: 'a' }).errors.id[0].message).toMatch(
      /`id` of type `string`.* expected `number`/,
    );
    const said = (verdict?: string | Error) =>
      check(
        'pin',
        propType(() => verdict),
      ).map(({ message }) => message);
    expect([said('is taken'), said(new Error('is taken')), said()]).toEqual([['is taken'], ['is taken'], []]);
    expect(said('"pin" is taken')).toEqual(['is invalid']);
  },
  Constructing() {
    expect({ ...Product.cast({ id: 'a', other: 1 }) }).toEqual({ id: 'a', price: 0 });
    expect(() => new Product({ id: 'a' })).toThrow('Invalid Product');
  },
  Defaults() {
    expect([Product.cast({}).price, Product.cast({ price: null }).price]).toEqual([0, null]);
    const format = () => 'text';
    const model = defineModel('Model', { called: { default: format }, kept: { default: () => format } }).cast(
      {},
    );
    expect([model.called, model.kept]).toEqual(['text', format]);
  },
  'Live errors'() {
    const product = new Product({ id: 1 });
    product.id = undefined;
    expect([product.valid, Object.keys(product.errors)]).toEqual([false, ['id']]);
    product.id = 2;
    expect(product.errors).toEqual({});
    const offer = defineModel('Offer', { product: Product }).cast({ product: { id: 'a' } });
    expect([offer.valid, Object.keys(offer.errors)]).toEqual([false, ['product.id']]);
  },
  Builders() {
    const Note = defineModel('Note', {});
    const List = defineModel('List', {
      items: [unionOf(Product, Note, { pick: (item) => ('id' in item ? Product : Note) })],
    });
    expect(List.parse({ items: [{}, { id: 1 }] }).items.map((item) => item.constructor)).toEqual([
      Note,
      Product,
    ]);
  },
  Contexts() {
    expect(brief(issuesOf(new Product(), { context: 'create' }))).toEqual(['price: notGreaterThanOrEqualTo']);
    expect(() => defineModel('Model', {}, { contexts: { both: { include: [], exclude: [] } } })).toThrow(
      'not both',
    );
    const Lax = defineModel(
      'Lax',
      { size: { type: Number, rules: min(5) } },
      { contexts: { draft: { rules: { size: min(1) } } } },
    );
    expect(issuesOf(Lax.cast({ size: 1 }), { context: 'draft' })).toEqual([]);
    expect(() => issuesOf(new Product(), { context: 'other' })).toThrow('has no context "other"');
  },
});
