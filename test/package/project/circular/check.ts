import assert from 'node:assert/strict';
import { Member } from './member.js';
import { Team } from './team.js';

const { lead } = Team.parse({ lead: { name: 'Buyer', leads: { members: [{ name: 'Clerk' }] } } });
assert.ok(lead?.leads instanceof Team);
assert.ok(lead.leads.members[0] instanceof Member);
assert.throws(() => Member.parse({ name: 'Buyer', leads: { lead: { name: 'C' } } }), /leads\.lead\.name/);

console.log('the cycle works');
