import * as z from 'zod/mini';
import { about, value } from '../input/fields.js';

const TWO_ENDS = 'expected two ends, both finite, as in [0, 1]; a decimal mark is a point';
const INTERVAL = /^\s*[[(]([^,]+),([^,]+)[\])]\s*$/;

/** The domain may be text, as in `(0, 1)`. */
export const endsOf = (domain: string | (string | number)[]): (string | number)[] =>
  typeof domain === 'string' ? (INTERVAL.exec(domain)?.slice(1) ?? []) : domain;

export const problemSchema = z.strictObject({
  equation: about(
    z.string(`expected an equation, as in eps*y'' + y' = 1`),
    "The equation as written, such as eps*y'' + y' - y(x - delta) = 0.",
  ),
  domain: about(
    z.union(
      [
        z.array(value()).check(z.length(2, TWO_ENDS)),
        z.string().check(z.regex(INTERVAL, TWO_ENDS)),
      ],
      TWO_ENDS,
    ),
    'The two ends, left then right.',
  ),
  parameters: about(
    z.optional(z.record(z.string(), value(), 'expected names and values, as in {eps: 0.01}')),
    'Named constants. They may refer to each other.',
  ),
  left: about(
    value(),
    "The condition at the left end, such as y = 1 or y' = 0. y = g(x) is also the history.",
  ),
  right: about(value(), 'The condition at the right end.'),
  exact: about(z.optional(value()), 'The exact solution, for study.'),
  guess: about(z.optional(value()), 'Where the iteration for a nonlinear problem starts.'),
  variable: about(
    z.optional(z.string()),
    'The independent variable, if it is not x or t and the equation does not show it.',
  ),
  name: about(z.optional(value()), 'A title for reports.'),
  description: about(z.optional(z.string()), 'A note for readers of the file.'),
  $schema: z.optional(z.string()),
});
