/** A problem as typed to a `Problem`: every entry parsed, every name resolved. */
import { atPath, LayerfitError } from '../../errors.js';
import { derivative } from '../expression/derivative.js';
import { div, isNumber, sub, sym, ZERO, type Expr } from '../expression/expr.js';
import { fingerprint } from '../expression/modular.js';
import { canonicalName, quoted } from '../input/names.js';
import { parseEquation, parseExpression, plainSymbol } from '../expression/parse.js';
import type { Reference, Scope } from '../expression/parse.js';
import { printText } from '../expression/print-text.js';
import { dependsOn, substitute } from '../expression/traverse.js';
import { isRecord } from '../input/record.js';
import { validate } from '../input/schema.js';
import { LIMITS } from '../../limits.js';
import { detectNames } from './detect-names.js';
import { coefficientOf, isLinear, sourceOf } from './linear-form.js';
import { dependencyOrder } from './parameters.js';
import { hasUnknown, unknownSymbol, X, type End, type Problem } from './problem.js';
import { endsOf, problemSchema } from './schema.js';
import { totalDerivative } from './total-derivative.js';

type Names = Problem['names'];

/** Parameters and the variable; and the unknown, if `resolveUnknown` says what it means here. */
function scopeOf(
  parameters: Iterable<string>,
  { unknown, variable }: Names,
  resolveUnknown?: (reference: Reference) => Expr,
): Scope {
  return {
    names: new Set([...parameters, variable, unknown]),
    callable: new Set([unknown]),
    differentiate: totalDerivative,
    hint: (name) =>
      name.includes(`_${variable}`)
        ? `; write a derivative with primes, as in ${unknown}''`
        : `; give ${name.slice(0, 40)} a value under "parameters"`,
    resolve(reference) {
      if (reference.name === unknown)
        return resolveUnknown?.(reference) ?? reference.refuse(`${unknown} cannot appear here`);
      if (reference.primes > 0)
        reference.refuse(`${unknown} is the unknown, so ${reference.name} cannot take a prime`);
      return reference.name === variable ? sym(X) : plainSymbol(reference);
    },
  };
}

/** Resolves the unknown in the equation, and adds each new shift to `shifts`. */
function shiftedUnknown(
  { name, primes, args, refuse }: Reference,
  variable: string,
  shifts: Expr[],
): Expr {
  if (primes > 2) refuse('the equation must be of second order', 'unsupported');
  if (!args) return sym(unknownSymbol(primes));
  const [argument] = args;
  if (
    args.length > 1 ||
    hasUnknown(argument) ||
    !isLinear(argument, (symbol) => symbol === X) ||
    !isNumber(derivative(argument, X), 1)
  ) {
    refuse(
      `the argument of ${name} must be ${variable} plus or minus a constant; for a product write ${name}*(...), and for a decimal 0.5`,
      'unsupported',
    );
  }
  if (argument.kind === '+' && argument.left.kind === 'number' && argument.left.value.sign > 0) {
    const [term, by] = [name + "'".repeat(primes), printText(argument.left)];
    refuse(
      `this is ambiguous: write ${term}(${variable} + ${by}) for a shift, or ${term}*(${by} + ${variable}) for a product`,
    );
  }
  const shift = substitute(argument, new Map([[X, ZERO]]));
  if (isNumber(shift, 0)) return sym(unknownSymbol(primes));
  if (primes === 2)
    refuse(`a shift may be in ${name} or ${name}', not in ${name}''`, 'unsupported');
  const known = shifts.findIndex((other) => fingerprint(other).value === fingerprint(shift).value);
  if (known < 0 && shifts.length === LIMITS.shifts)
    refuse(`an equation may have at most ${LIMITS.shifts} different shifts`, 'limit');
  return sym(unknownSymbol(primes, known < 0 ? shifts.push(shift) - 1 : known));
}

function parseEnd(text: string, parameters: Iterable<string>, names: Names): End {
  const points: Expr[] = [];
  const scope = scopeOf(parameters, names, ({ name, primes, args, refuse }) => {
    if (primes > 1)
      refuse(
        `an end condition may hold ${name} and ${name}', but no higher derivative`,
        'unsupported',
      );
    const [point = sym(X)] = args ?? [];
    if (point.kind !== 'symbol' || point.name !== X) {
      if (args?.length !== 1 || hasUnknown(point) || dependsOn(point, X))
        refuse(`expected the end point, as in ${name}(0) = 1`);
      points.push(point);
    }
    return sym(unknownSymbol(primes));
  });
  const [left, right] = parseEquation(text, scope);
  const value = sym(unknownSymbol(0));
  if (!right && hasUnknown(left))
    throw new LayerfitError('syntax', `a condition needs "=", as in ${names.unknown} = 1`, {
      text,
      index: text.length,
    });
  const sides: End['sides'] = right ? [left, right] : [value, left];
  const residual = sub(...sides);
  if (!hasUnknown(residual))
    throw new LayerfitError('invalid-problem', `the condition does not mention ${names.unknown}`);
  const givesValue = isLinear(residual) && !dependsOn(residual, unknownSymbol(1));
  return {
    residual,
    points,
    sides,
    history: givesValue
      ? div(sourceOf(residual), coefficientOf(residual, unknownSymbol(0)))
      : undefined,
  };
}

/** An expression in the problem's variable and parameters, such as a guess. */
export function parseFunction(
  text: string,
  { parameters, names }: Pick<Problem, 'parameters' | 'names'>,
): Expr {
  // "y = ..." may stand in front; blanks keep the caret in its place.
  const head = new RegExp(`^\\s*${names.unknown}(\\(${names.variable}\\))?\\s*=`);
  const body = text.replace(head, (typed) => ' '.repeat(typed.length));
  return parseExpression(body, scopeOf(parameters.keys(), names));
}

/** The definitions by canonical name, each with the key as it was typed. */
function parameterEntries(given: unknown): Map<string, [key: string, text: string]> {
  const entries = new Map<string, [string, string]>();
  for (const [key, value] of Object.entries(isRecord(given) ? given : {})) {
    const name = canonicalName(key.trim());
    const place = { path: ['parameters', key], inKey: true };
    if (name === undefined)
      throw new LayerfitError(
        'invalid-problem',
        `${quoted(key)} cannot be a name: use letters, digits and _`,
        place,
      );
    if (entries.has(name))
      throw new LayerfitError('invalid-problem', `the parameter ${name} is given twice`, place);
    if (entries.size === LIMITS.parameters)
      throw new LayerfitError(
        'limit',
        `a problem may have at most ${LIMITS.parameters} parameters`,
        place,
      );
    entries.set(name, [key, String(value)]);
  }
  return entries;
}

export function parseProblem(input: unknown): Problem {
  const given = validate(input, problemSchema, 'invalid-problem', 'a problem');
  // The schema's copy would drop a parameter called __proto__.
  const entries = parameterEntries(
    Object.entries(input as object).find(([key]) => /^\s*parameters\s*$/i.test(key))?.[1],
  );
  const parameterNames = new Set(entries.keys());
  const texts = new Map(
    (['equation', 'left', 'right', 'exact', 'guess'] as const).flatMap((key) =>
      given[key] === undefined ? [] : [[key, String(given[key])] as const],
    ),
  );
  const names = detectNames(texts, parameterNames, given.variable);

  const constants: Scope = {
    names: parameterNames,
    hint: (name) =>
      name === names.variable ? `; this entry is a constant, so it cannot depend on ${name}` : '',
  };
  let size = 0;
  const constant = (path: (string | number)[], text: string): Expr => {
    const e = atPath(path, () => parseExpression(text, constants));
    if ((size += e.size) <= LIMITS.expressionNodes) return e;
    const reason = `the parameters together may have at most ${LIMITS.expressionNodes} terms`;
    throw new LayerfitError('limit', reason, { path });
  };
  const parameters = new Map(
    [...entries].map(([name, [key, text]]) => [name, constant(['parameters', key], text)]),
  );
  dependencyOrder(parameters);

  const shifts: Expr[] = [];
  const scope = scopeOf(parameterNames, names, (reference) =>
    shiftedUnknown(reference, names.variable, shifts),
  );
  const [lhs, rhs] = atPath(['equation'], () => parseEquation(given.equation, scope));
  const place = { path: ['equation'], text: given.equation };
  if (!rhs)
    throw new LayerfitError('syntax', 'the equation has no "="; add "= 0" if that is meant', {
      ...place,
      index: given.equation.length,
    });
  const residual = sub(lhs, rhs);
  if (!dependsOn(residual, unknownSymbol(2))) {
    throw new LayerfitError(
      'invalid-problem',
      `the equation has no ${names.unknown}'' term; it must be of second order`,
      { ...place, index: 0 },
    );
  }
  const [left, right] = (['left', 'right'] as const).map((key) =>
    atPath([key], () => parseEnd(String(given[key]), parameterNames, names)),
  );
  const [exact, guess] = (['exact', 'guess'] as const).map((key) => {
    const text = texts.get(key);
    return text === undefined
      ? undefined
      : atPath([key], () => parseFunction(text, { parameters, names }));
  });
  const [from, to] = endsOf(given.domain).map((end, i) => constant(['domain', i], String(end)));
  return {
    residual,
    shifts,
    domain: [from, to],
    left,
    right,
    parameters,
    linear: [residual, left.residual, right.residual].every((e) => isLinear(e)),
    exact,
    guess,
    names,
    sides: [lhs, rhs],
    title: given.name === undefined ? undefined : String(given.name),
  };
}
