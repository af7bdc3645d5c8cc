/** Flags whose values are `name=value`, several to a flag. */
import { LayerfitError } from '../../generator/errors.js';
import { quoted } from '../../generator/language/input/names.js';

/** A name, or a function with its arguments, before an equals sign that is no comparison. */
const TARGET = /^[^,=()<>!]+(?:\([^()=]*\)\s*)?=(?!=)/;

export const isAssignment = (text: string): boolean => TARGET.test(text);

function assignment(text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  if (at > 0) return [text.slice(0, at).trim(), text.slice(at + 1)];
  throw new LayerfitError(
    'invalid-option',
    `expected name=value, as in eps=1e-4, not ${quoted(text)}`,
  );
}

/** A comma parts two only outside brackets and before a name, as in `f(x,y)=max(x,y),eps=1e-4`. */
export function assignmentsIn(text: string): [name: string, value: string][] {
  const starts = [0];
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    depth += Number('([{'.includes(text[i])) - Number(')]}'.includes(text[i]));
    if (text[i] === ',' && depth === 0 && isAssignment(text.slice(i + 1))) starts.push(i + 1);
  }
  return starts.map((start, k) =>
    assignment(text.slice(start, (starts[k + 1] ?? text.length + 1) - 1)),
  );
}

/** For a repeated flag, where a later value replaces an earlier one. */
export const assignments = (
  text: string,
  earlier: Record<string, string> = {},
): Record<string, string> => ({ ...earlier, ...Object.fromEntries(assignmentsIn(text)) });
