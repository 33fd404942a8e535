import { Entity, EnTT, Property, rule, Serializable, Validate } from 'entt-models';

export class Customer extends EnTT {
  @Property(String) name!: string;
  @Property(String, { optional: true }) @Serializable({ serialize: false }) rating?: string;
}

// Only the server passes this service, so only the server refuses.
const unused = rule('taken', (number, _, { services }) => !services?.numbers?.has(number), {
  message: 'is taken',
});

@Entity({ naming: 'snake_case' })
export class Invoice extends EnTT {
  @Property(String) @Validate(unused) invoiceNumber!: string;
  @Property(Customer) customer!: Customer;
}
