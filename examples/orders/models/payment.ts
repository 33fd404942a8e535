import { Entity, EnTT, enumOf, Integer, max, maxLength, min, pattern, Property, Validate } from 'entt-models';
import { label } from './language';
import { storable, Trimmed } from './text';

/** The value of `kind` decides which of the subtypes is loaded. */
@Entity({ name: 'Payment', subtypes: () => [CardPayment, InvoicePayment] })
export abstract class Payment extends EnTT {
  @Property(Trimmed, { label: label('Payer'), optional: true, description: 'Who pays, if not the customer' })
  @Validate(maxLength(100), storable)
  payer?: string;
}

@Entity({ name: 'CardPayment' })
export class CardPayment extends Payment {
  @Property(enumOf(['card']), { label: label('Method') })
  kind = 'card' as const;

  @Property(Trimmed, {
    label: label('Card ending'),
    description: 'The last four digits of the card',
    example: '4242',
  })
  @Validate(pattern(/^\d{4}$/))
  last4!: string;
}

@Entity({ name: 'InvoicePayment' })
export class InvoicePayment extends Payment {
  @Property(enumOf(['invoice']), { label: label('Method') })
  kind = 'invoice' as const;

  @Property(Integer, { label: label('Days to pay'), description: 'How many days there are to pay' })
  @Validate(min(0), max(120))
  days = 30;
}
