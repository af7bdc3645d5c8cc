import * as z from 'zod/mini';
import { about, value } from '../input/fields.js';

const TWO_ENDS = 'expected two ends, as in [0, 1] or [0, inf]; a decimal mark is a point';
const INTERVAL = /^\s*[[(]([^,]+),([^,]+)[\])]\s*$/;

/** The domain may be text, as in `(0, 1)`. */
export const endsOf = (domain: string | (string | number)[]): (string | number)[] =>
  typeof domain === 'string' ? (INTERVAL.exec(domain)?.slice(1) ?? []) : domain;

type Optional<T> = z.ZodMiniOptional<z.ZodMiniType<T>>;
type Value = string | number;

const oneOrList = <T>(item: z.ZodMiniType<T>, expected: string): Optional<T | T[]> =>
  z.optional(z.union([item, z.array(item)], `expected ${expected}, or a list of them`));

const equations = (): Optional<string | string[]> =>
  oneOrList(z.string(), `an equation, as in eps*y'' + y' = 1`);

const atEnd = (): Optional<Value | Value[]> =>
  oneOrList(value(), 'a finite number or a condition, as in y = 1');

const byName = (example: string): Optional<Record<string, Value>> =>
  z.optional(z.record(z.string(), value(), `expected names and values, as in ${example}`));

const byUnknown = (): Optional<Value | Record<string, Value>> =>
  z.optional(
    z.union(
      [value(), z.record(z.string(), value())],
      'expected a finite number or an expression, or one for each unknown, as in {u: x, v: 0}',
    ),
  );

export const problemSchema = z.strictObject({
  equation: about(
    equations(),
    "The equation as written, such as eps*y'' + y' - y(x - delta) = 0, or a list of them.",
  ),
  domain: about(
    z.union(
      [
        z.array(value()).check(z.length(2, TWO_ENDS)),
        z.string().check(z.regex(INTERVAL, TWO_ENDS)),
      ],
      TWO_ENDS,
    ),
    'The two ends, left then right. They may be -inf and inf.',
  ),
  equations: about(equations(), 'Another name for the key equation. One of the two is needed.'),
  parameters: about(byName('{eps: 0.01}'), 'Named constants. They may refer to each other.'),
  functions: about(
    byName('{a(x): 1 + x}'),
    'Named functions, such as a(x): 1 + x. They may use parameters and each other.',
  ),
  left: about(
    atEnd(),
    "The condition at the left end, such as y = 1 or y' = 0, or a list. y = g(x) is also the history.",
  ),
  right: about(atEnd(), 'The condition at the right end, or a list.'),
  conditions: about(
    oneOrList(z.string(), 'a condition, as in y(0) = 1'),
    'Conditions at any points, such as y(0) = y(1) or int(y(s), s, 0, 1) = 1.',
  ),
  history: about(
    byUnknown(),
    'The values outside the domain, by unknown, where no end condition gives them.',
  ),
  find: about(
    byName('{lambda: 1}'),
    'Unknown constants, each with its start. Each needs one more condition.',
  ),
  exact: about(byUnknown(), 'The exact solution, for study: of the first unknown, or by unknown.'),
  guess: about(
    byUnknown(),
    'Where the iteration for a nonlinear problem starts: for the first unknown, or by unknown.',
  ),
  variable: about(
    z.optional(z.string()),
    'The independent variable, if it is not x or t and the equation does not show it.',
  ),
  name: about(z.optional(value()), 'A title for reports.'),
  description: about(z.optional(z.string()), 'A note for readers of the file.'),
  $schema: z.optional(z.string()),
});
