// What Vue makes reactive keeps its class, in a program that does not import the adapter.
import { expectTypeOf } from 'expect-type';
import { EnTT, Property, defineModel } from 'entt-models';
import { reactive, ref } from 'vue';

class Session extends EnTT {
  @Property(String) private token = '';
  protected uses = 0;
}
const Account = defineModel('Account', { sessions: [Session], errors: [String] });
const session = new Session();

expectTypeOf(ref(session).value).toEqualTypeOf<Session>();
expectTypeOf(ref<Session>().value).toEqualTypeOf<Session | undefined>();
expectTypeOf(reactive(session)).toEqualTypeOf<Session>();
expectTypeOf(ref([session]).value).toEqualTypeOf<Session[]>();
expectTypeOf(reactive(new Map([['a', session]])).get('a')).toEqualTypeOf<Session | undefined>();
expectTypeOf(ref(new Account()).value.sessions).toEqualTypeOf<Session[]>();

// Beside a model, a ref is still unwrapped.
expectTypeOf(reactive({ session, count: ref(1) })).toEqualTypeOf<{ session: Session; count: number }>();
