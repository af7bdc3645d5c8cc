import { parse } from 'yaml';
import { Atoms } from '../../generator/derive/algebra/atoms.js';
import { sub } from '../../generator/language/expression/expr.js';
import { parseExpression } from '../../generator/language/reading/parse.js';
import { printText } from '../../generator/language/expression/print-text.js';
import { builtinDeclaration, derive } from '../../generator/index.js';

export const CENTRAL = 'eps*D2(y) + a*D1(y) + b*y = f';
export const CURVATURE = 'local: {"M[j]": "eps*M[j] + b[j]*y[j] = f[j]", k: sqrt(-b/eps)}';
export const GALERKIN = "-eps*y'*v' + (a*y' + b*y - f)*v";

export const declared = (text: string) => derive({ name: 'trial', ...parse(text) });

const derivations = new Map();
export function builtin(id: string): ReturnType<typeof derive> {
  if (!derivations.has(id)) derivations.set(id, derive(builtinDeclaration(id)));
  return derivations.get(id);
}

const NAMES = new Set('eps h a b f y z k sigma alpha beta gamma omega'.split(' '));

/** Reads a formula in which primes and indices are part of a symbol's name. */
export const formula = (text: string) =>
  parseExpression(text, {
    names: NAMES,
    indexed: true,
    resolve: ({ name, primes, index }) => ({
      kind: 'symbol',
      name: name + "'".repeat(primes) + (index ? `[${printText(index)}]` : ''),
      size: 1,
    }),
  });

export const areEqual = (left, right) => new Atoms().toRatio(sub(left, right)).isZero;

/** True if a step with this title has a formula for `left` that equals `right` exactly. */
export const shows = (derivation, title: string, left: string, right: string) =>
  derivation.steps
    .filter((step) => step.title === title)
    .flatMap((step) => step.formulas)
    .some((one) => printText(one.left) === left && areEqual(one.right, formula(right)));

export function failure(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error as any;
  }
  throw new Error('it did not fail');
}
