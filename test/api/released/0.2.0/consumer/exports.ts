// A package of shared models, compiled with `declaration: true`: every inferred type must be nameable.
import * as entt from 'entt-models';
import {
  EnTT,
  Entity,
  Integer,
  Params,
  Property,
  Validate,
  codec,
  defineModel,
  enumOf,
  mapOf,
  minLength,
  modelFromJson,
  omit,
  partial,
  pick,
  rule,
  standardSchema,
  unionOf,
  when,
  type TypeSpec,
} from 'entt-models';

export class User extends EnTT {
  @Property(Integer) id!: number;
  @Property(String) name!: string;
  @Property(() => User, { optional: true }) manager?: User;
}

export const Team = defineModel(
  'Team',
  { name: { type: String, rules: minLength(1) }, members: [User], size: { type: Integer, optional: true } },
  { methods: { isEmpty: () => false } },
);
export const Reply = defineModel('Reply', { errors: [String], valid: Boolean });
export const League = defineModel('League', { teams: [Team], reply: Reply });
export const Loaded = modelFromJson({ name: 'Loaded', fields: { name: 'String' } });
export class Squad extends Team {}
export class Club extends defineModel('Club', { name: String }) {}

export const UserName = pick(User, ['name']);
export const TeamName = pick(Team, ['name']);
export class NewUser extends omit(User, ['id']) {}
export class UserChanges extends partial(NewUser) {}

export const even = rule('even', (value: number) => value % 2 === 0);
export const rules = [minLength(1), when(() => true, even)];
export const types = [mapOf(User), enumOf(['a', 'b']), unionOf(User, Team)] as const;
export const link = codec({ name: 'link', is: () => true, decode: (text) => new URL(text), encode: String });

export const decorators = [Property(String), Validate(even), Entity(), Params(User)] as const;
export const schemas = [standardSchema([User]), User['~standard'], Team['~standard']] as const;

export const team = Team.parse({});
export const reply = Reply.parse({});
export const changes = [User.parsePatch({}), Team.parsePatch({}), User.parsePatch({}).manager] as const;
export const results = [
  User.safeParse({}),
  entt.issuesOf(team),
  entt.issueTree([]),
  entt.flatten(team),
  entt.diff(team, team),
  entt.schemaOf(User),
  entt.schemaOf(User).fields[0]!.options,
  entt.toJsonSchema(User),
  team.errors,
] as const;

export function load<const S extends TypeSpec>(type: S, input: unknown) {
  return entt.safeParse([type], input);
}

export function withTimestamps<Base extends new (...args: any[]) => EnTT>(base: Base) {
  return class extends base {
    createdAt = new Date();
  };
}
export class StampedUser extends withTimestamps(User) {}

// This project has exactOptionalPropertyTypes.
export const withManager = (manager: User | undefined) => User.create({ id: 1, name: 'Ada', manager });
