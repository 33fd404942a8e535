import { Property } from 'entt-models';

export class User {
  name!: string;
  passwordHash!: string;
}

export class UserView {
  /**
   * As shown to others
   * @example 'Ann'
   */
  @Property(String) name!: string;
}

export class Team {
  members!: UserView[];
  office!: { manager: UserView };
}
