import { atPath, LayerfitError } from '../../errors.js';
import type { Expr } from '../../language/expression/expr.js';
import { nameOf, quoted, suggestion } from '../../language/input/names.js';
import { parseExpression } from '../../language/reading/parse.js';
import { EPS, STEP, type Row, type Scheme } from '../../derive/declaration/scheme.js';

export type GivenOptions = Readonly<Record<string, number | string>>;

const SCOPE = {
  names: new Set([EPS, STEP]),
  hint: () => `; an option may use ${EPS} (the coefficient of y'') and ${STEP} (the step)`,
};

/** The value of each option that has one, as an expression in the scheme's eps and steps. */
export function optionValues(
  scheme: Scheme,
  row: Row | undefined,
  given: GivenOptions,
): Map<string, Expr> {
  const names = scheme.options.map(({ name }) => name);
  const values = new Map(
    scheme.options.flatMap((option) =>
      option.default
        ? [[option.name, row?.defaults?.[option.name] ?? option.default] as const]
        : [],
    ),
  );
  for (const [typed, value] of Object.entries(given)) {
    const name = names.includes(typed) ? typed : nameOf(typed);
    if (!names.includes(name)) {
      const advice = suggestion(name, names) || `; it has ${names.join(', ') || 'none'}`;
      throw new LayerfitError(
        'invalid-option',
        `${scheme.name} has no option ${quoted(typed)}${advice}`,
      );
    }
    const path = ['options', name];
    if (typeof value !== 'string' && !Number.isFinite(value))
      throw new LayerfitError('invalid-option', 'expected a finite number or an expression', {
        path,
      });
    values.set(
      name,
      atPath(path, () => parseExpression(String(value), SCOPE)),
    );
  }
  return values;
}
