import { EnTT, Property } from 'entt-models';
import { Member } from './member.js';

export class Team extends EnTT {
  @Property(() => [Member]) members: Member[] = [];
  @Property(() => Member, { optional: true }) lead?: Member;
}
