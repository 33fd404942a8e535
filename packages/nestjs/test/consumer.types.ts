// An application that uses every export of the adapter. It is compiled and never run, and each release keeps a copy.
import {
  Body,
  Controller,
  Get,
  Injectable,
  Module,
  Patch,
  Post,
  Query,
  UnprocessableEntityException,
  UseInterceptors,
  type ArgumentMetadata,
} from '@nestjs/common';
import { EnTT, Integer, Property, Validate, rule, type Issue, type Patch as Changes } from 'entt-models';
import {
  EnTTInterceptor,
  EnTTModule,
  EnTTPipe,
  Returns,
  Validator,
  type EnTTModuleOptions,
  type EnTTPipeOptions,
  type HttpRequest,
  type InvalidRequestBody,
  type RequestValidator,
  type ReturnsOptions,
  type Services,
} from 'entt-models/nestjs';

@Injectable()
export class Names {
  readonly taken = new Set<string>();
}

const free = rule('taken', async (name: string, { services }) => {
  const names = await (services as Services).resolve(Names);
  return !names.taken.has(name);
});

export class User extends EnTT {
  @Property(String) @Validate(free) name!: string;
}

const closed: EnTTPipeOptions = { unknownKeys: 'reject', limits: { depth: 8 } };

export class ClosedPipe extends EnTTPipe {
  constructor() {
    super(closed);
  }

  override transform(value: unknown, metadata: ArgumentMetadata) {
    return super.transform(value ?? {}, metadata);
  }
}

const card: ReturnsOptions = { context: 'card' };

@Controller('users')
@UseInterceptors(EnTTInterceptor)
export class Users {
  private readonly stored = User.create({ name: 'Acme' });

  @Get()
  @Returns([User], card)
  async list(@Query('ids', new EnTTPipe({ type: [Integer], optional: true })) ids: number[] = []) {
    return ids.map((id) => ({ id, name: 'A row', passwordHash: '' }));
  }

  @Get('mine')
  @Returns(User, { context: (request) => request.user.roles })
  mine() {
    return this.stored;
  }

  @Get('theirs')
  @Returns(User, {
    context: ({ headers }: HttpRequest, user: User) => (headers.name === user.name ? ['owner'] : undefined),
  })
  theirs() {
    return this.stored;
  }

  @Post()
  @Returns(User)
  add(@Body(ClosedPipe) user: User) {
    return user;
  }

  @Patch()
  change(
    @Body(new EnTTPipe({ type: User, patch: true })) changes: Changes<User>,
    @Validator() validator: RequestValidator,
  ): Promise<User> {
    return validator.patch(this.stored, changes);
  }

  @Post('import')
  async read(@Body('text') text: string, @Validator() validator: RequestValidator): Promise<User[]> {
    const users = await validator.parse([User], JSON.parse(text));
    return users.length ? users : validator.reject([]);
  }
}

const options: EnTTModuleOptions = {
  onErasedType: 'warn',
  messagesFor: ({ headers }: HttpRequest) => (headers['accept-language'] ? { required: 'fehlt' } : undefined),
  exceptionFactory: (issues: Issue[]) => new UnprocessableEntityException(issues),
};

@Module({ imports: [EnTTModule.forRoot(options)], controllers: [Users], providers: [Names] })
export class App {}

export const inAnotherForm: EnTTModuleOptions = {
  errors: async (issues, refusal) =>
    refusal(
      422,
      issues.map(({ message }) => message),
    ),
};

export const inThatForm = new EnTTPipe({ errors: inAnotherForm.errors });

export const later = EnTTModule.forRootAsync({ inject: [Names], useFactory: async (_: Names) => options });

export const codesIn = ({ issues }: InvalidRequestBody): (string | number)[] =>
  issues.map(({ code }) => code);
