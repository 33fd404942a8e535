import { Entity, EnTT, fileOf, Integer, maxLength, present, Property, rule, Validate } from 'entt-models';
import { label } from './language';
import { storable, Trimmed } from './text';

export const ATTACHMENT_TYPES = ['application/pdf', 'image/png', 'image/jpeg'];
export const MAX_ATTACHMENT_SIZE = 1_000_000;

/** The name is stored, and is sent back in a header. */
const wellNamed = rule('invalidFileName', ({ name }: File) => /^[^\p{Cc}\p{Surrogate}]{1,200}$/u.test(name), {
  message: 'must have a name of at most 200 printable characters',
});

@Entity({ name: 'NewAttachment', description: 'A file to attach to an order' })
export class NewAttachment extends EnTT {
  @Property(Trimmed, { label: label('Caption'), example: 'Delivery note' })
  @Validate(present(), maxLength(100), storable)
  caption!: string;

  @Property(fileOf({ maxSize: MAX_ATTACHMENT_SIZE, types: ATTACHMENT_TYPES }), { label: label('File') })
  @Validate(wellNamed)
  file!: File;
}

@Entity({ name: 'Attachment', description: 'A stored file, without its content' })
export class Attachment extends EnTT {
  @Property(Integer, { id: true })
  id!: number;

  @Property(String)
  caption!: string;

  @Property(String, { example: 'delivery-note.pdf' })
  name!: string;

  @Property(Integer, { description: 'In bytes' })
  size!: number;

  @Property(String, { description: 'The media type that the sender claimed', example: 'application/pdf' })
  type!: string;
}
