import * as z from 'zod/mini';

/** Attaches the text that an editor shows for a key. */
export function about<Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema {
  z.globalRegistry.add(schema as z.ZodMiniType, { description });
  return schema;
}

/** A number, or an expression as text. */
export const value = (): z.ZodMiniUnion<
  readonly [z.ZodMiniString<string>, z.ZodMiniNumber<number>]
> => z.union([z.string(), z.number()], 'expected a finite number or an expression');

export const text = (description: string): z.ZodMiniOptional<z.ZodMiniString<string>> =>
  z.optional(about(z.string('expected text'), description));

/** The name of a scheme or a mesh, which may also name a file. */
export const id = (description: string): z.ZodMiniString<string> =>
  about(
    z
      .string('expected text')
      .check(
        z.regex(
          /^[A-Za-z][\w-]{0,59}$/,
          'a name is a letter, then at most 59 letters, digits, hyphens or underscores',
        ),
      ),
    description,
  );
