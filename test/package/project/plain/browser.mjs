import * as entt from 'entt-models';

const Link = entt.defineModel('Link', { to: { type: String, rules: entt.url() }, seenAt: Date });
const link = Link.parseJson('{"to":"https://example.com/","seenAt":"2027-01-05T10:00:00Z"}');

// Keeping the namespace keeps all of the library in the bundle.
Object.assign(globalThis, { entt, result: JSON.stringify(link) });
