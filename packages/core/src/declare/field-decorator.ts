import { setUpFields } from '../construct/construct';
import { defining, misuse } from '../issues/errors';
import { castAssigned } from '../load/mode';
import { wantsAccessor } from '../schema/field';
import {
  type Declaration,
  declarationOf,
  declareField,
  type FieldRecord,
  peekDeclaration,
} from '../schema/registry';
import { schemaFor } from '../schema/schema';
import { classOf, isObject } from '../shared/objects';
import { access } from '../state/storage';
import type { FieldDecorator } from '../typing/field-decorator';

export type { FieldDecorator };

// Compilers hand standard decorators a metadata object only if this exists when the class is defined.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** `describe` gets the type that the compiler recorded. It runs late so that its errors can name the field. */
export function fieldDecorator<T>(describe: (reflected: unknown) => FieldRecord): FieldDecorator<T> {
  return (target: unknown, second: unknown, descriptor?: PropertyDescriptor): unknown => {
    const context = isObject(second) ? (second as unknown as ClassMemberDecoratorContext) : undefined;
    const name = context ? context.name : (second as string);
    const owner = context
      ? ''
      : (typeof target === 'function' ? target : (target as object).constructor).name;
    const subject = owner && `${owner}.`;
    // A legacy decorator on a class, or on a parameter of its constructor, is given no name.
    const [declaration, record] = defining(name === undefined ? owner : subject + String(name), () => {
      const isParameter = typeof descriptor === 'number';
      const isMember = context
        ? /field|getter|setter|accessor/.test(context.kind) && !context.static && !context.private
        : isObject(target) && !isParameter && typeof descriptor?.value !== 'function';
      const advice = isParameter
        ? 'declare the parameter as a field of the class'
        : 'put a #private field behind a getter and a setter';
      if (!isMember) misuse(`only a public instance field or getter can be decorated; ${advice}`);
      if (context && !context.metadata)
        misuse('the compiler passes no decorator metadata; TypeScript does from 5.2');
      const reflect = Reflect as { getMetadata?(key: string, target: unknown, name: unknown): unknown };
      const reflected = context ? undefined : reflect.getMetadata?.('design:type', target, name);
      return [
        declarationOf(context?.metadata ?? (target as object).constructor),
        describe(reflected),
      ] as const;
    });
    declareField(declaration, subject, name, record);
    return context?.kind === 'field' ? installOnInitialization(context, declaration) : undefined;
  };
}

/** Only the fields that need it get an initializer, because each one slows the constructor down. */
function installOnInitialization(context: ClassFieldDecoratorContext, declaration: Declaration): unknown {
  const name = context.name as string;
  if (declaration.selfInstalling?.has(name) || !needsSetup(context.metadata, name)) return undefined;
  (declaration.selfInstalling ??= new Set()).add(name);
  /** TypeScript before 5.4 runs the added initializer before the field's own, which would then undo its work. */
  let isInOrder: boolean | undefined;
  context.addInitializer(function () {
    isInOrder ??= false;
    const model = classOf(this as object);
    if (access.building === model || access.plain === model) return;
    const schema = schemaFor(model);
    const field = schema.byName.get(name)!;
    // A subclass that declares the field again has yet to run its own initializer.
    if (field.declaration !== declaration) return;
    if (isInOrder) setUpFields(this as object, schema, castAssigned, [field]);
    else if (!schema.isManaged)
      misuse(
        `new ${schema.name}() cannot apply the options of ${name}: put @Entity() on the class, or use TypeScript 5.4 or later`,
      );
  });
  return (initial: unknown) => ((isInOrder ??= true), initial);
}

function needsSetup(metadata: object | null | undefined, name: string): boolean {
  if (!metadata) return false;
  const record = peekDeclaration(metadata)?.fields.get(name) ?? {};
  return (
    wantsAccessor(record) || record.default !== undefined || needsSetup(Object.getPrototypeOf(metadata), name)
  );
}
