import { EnTT, Property, Validate, minLength } from 'entt-models';
import { Team } from './team.js';

export class Member extends EnTT {
  @Property(String) @Validate(minLength(2)) name!: string;
  @Property(() => Team, { optional: true }) leads?: Team;
}
