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
