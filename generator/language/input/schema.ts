/** Checks an input object against its schema, and words the first fault for a person. */
import type * as z from 'zod/mini';
import { LayerfitError, type ErrorCode } from '../../errors.js';
import { quoted, suggestion } from './names.js';
import { isRecord } from './record.js';

type Path = (string | number)[];

function shapeOf(schema: z.core.$ZodType): Record<string, z.core.$ZodType> | undefined {
  const definition = schema._zod.def as {
    innerType?: z.core.$ZodType;
    shape?: Record<string, z.core.$ZodType>;
  };
  return definition.innerType ? shapeOf(definition.innerType) : definition.shape;
}

/** Lowers the case of the schema's own keys, drops empty entries, and refuses unknown keys. */
function normalise(
  value: unknown,
  schema: z.core.$ZodType,
  code: ErrorCode,
  what: string,
  path: Path,
): unknown {
  const shape = shapeOf(schema);
  if (!shape || !isRecord(value)) return value;
  const keys = Object.keys(shape);
  const entries = new Map<string, unknown>();
  for (const [typed, entry] of Object.entries(value)) {
    const key = typed.trim().toLowerCase();
    const place = { path: [...path, typed], inKey: true };
    if (!keys.includes(key)) {
      const advice =
        suggestion(key, keys) ||
        `; the keys ${path.length > 0 ? 'here' : `of ${what}`} are ${keys.filter((known) => known !== '$schema').join(', ')}`;
      throw new LayerfitError(code, `unknown key ${quoted(typed)}${advice}`, place);
    }
    if (entries.has(key)) throw new LayerfitError(code, `the key "${key}" is given twice`, place);
    entries.set(key, normalise(entry ?? undefined, shape[key], code, what, [...path, key]));
  }
  return Object.fromEntries(entries);
}

/** `what` names the whole, as in "a problem". */
export function validate<Schema extends z.ZodMiniType>(
  input: unknown,
  schema: Schema,
  code: ErrorCode,
  what: string,
): z.output<Schema> {
  if (!isRecord(input)) {
    const keys = Object.keys(shapeOf(schema) ?? {})
      .slice(0, 2)
      .join(', ');
    throw new LayerfitError(code, `${what} is a mapping of keys to values (${keys}, ...)`, {
      path: [],
    });
  }
  const result = schema.safeParse(normalise(input, schema, code, what, []), {
    reportInput: true,
    error: (issue) =>
      'expected' in issue
        ? `expected a value of type ${String(issue.expected)}`
        : 'values' in issue
          ? `expected one of ${String(issue.values)}`
          : 'this value is not allowed here',
  });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  // Of a value that may be a list or a mapping, the item at fault.
  const inner =
    issue.code === 'invalid_union'
      ? issue.errors.flat().find(({ path }) => path.length > 0)
      : undefined;
  const path = [...issue.path, ...(inner?.path ?? [])] as Path;
  if (issue.input !== undefined) throw new LayerfitError(code, issue.message, { path });
  throw new LayerfitError(code, `${what} needs the key "${String(path.at(-1))}"`, {
    path: path.slice(0, -1),
  });
}
