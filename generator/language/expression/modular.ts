/**
 * Exact arithmetic modulo a large prime, to check a CAS without trusting any. Two expressions that
 * agree at a pseudo-random point are equal but for a chance of about 1e-15. Functions are
 * uninterpreted, apart from the identities that derivatives are written with.
 */
import type { Expr } from './expr.js';
import { RECIPROCALS } from './functions.js';
import { isComparison, isPiecewise } from './piecewise.js';
import { Rational } from './rational.js';
import { memoised, termsOf } from './traverse.js';

const PRIME = 2n ** 61n - 1n;
const reduce = (value: bigint): bigint =>
  value >= 0n && value < PRIME ? value : ((value % PRIME) + PRIME) % PRIME;

/** The inverse of 0 is taken as 0; a division by zero is reported where it is evaluated. */
function inverse(value: bigint): bigint {
  let [r, nextR, t, nextT] = [PRIME, reduce(value), 0n, 1n];
  while (nextR !== 0n) {
    const quotient = r / nextR;
    [r, nextR, t, nextT] = [nextR, r - quotient * nextR, nextT, t - quotient * nextT];
  }
  return reduce(t);
}

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) return power(inverse(base), -exponent);
  let result = 1n;
  for (; exponent > 0n; exponent >>= 1n, base = (base * base) % PRIME) {
    if (exponent & 1n) result = (result * base) % PRIME;
  }
  return result;
}

function scramble(text: string, seed = 0n): bigint {
  let state = seed + 0x1234567890abcdn;
  for (const letter of text)
    state = (state + BigInt(letter.charCodeAt(0)) + 0x9e3779b97f4a7c1n) ** 3n % PRIME;
  return state;
}

const SYMBOLS_KEPT = 4096;
const SYMBOLS = new Map<string, bigint>();

/** Kept, since a system's Jacobian meets each name thousands of times. */
function fromSymbol(name: string): bigint {
  let value = SYMBOLS.get(name);
  if (value === undefined) {
    if (SYMBOLS.size === SYMBOLS_KEPT) SYMBOLS.clear();
    SYMBOLS.set(name, (value = scramble(name)));
  }
  return value;
}

const fromRational = ({ n, d }: Rational): bigint => (d === 1n ? n : n * inverse(d));

/** A function's value at u and its derivative there. */
function apply(name: string, u: bigint): [bigint, bigint] {
  const opaque = (fn: string, at = u): bigint => scramble(fn, reduce(at));
  const base = RECIPROCALS.get(name);
  if (base) {
    const [value, slope] = apply(base, u);
    return [inverse(value), -slope * inverse(value * value)];
  }
  // Points on the circle and the hyperbola, so that sin^2 + cos^2 = cosh^2 - sinh^2 = 1.
  if (/^(sin|cos|tan)h?$/.test(name)) {
    const turn = name.endsWith('h') ? -1n : 1n;
    const t = opaque(`conic${turn}`);
    const scale = inverse(1n + turn * t * t);
    const [sine, cosine] = [2n * t * scale, (1n - turn * t * t) * scale];
    if (name.startsWith('sin')) return [sine, cosine];
    if (name.startsWith('cos')) return [cosine, -turn * sine];
    return [sine * inverse(cosine), inverse(cosine * cosine)];
  }
  const slopes: Record<string, () => bigint> = {
    exp: () => opaque('exp'),
    expm1: () => opaque('exp'),
    log: () => inverse(u),
    log1p: () => inverse(1n + u),
    logistic: () => opaque('logistic') * opaque('logistic', -u),
    sqrt: () => inverse(2n * opaque('sqrt')),
    abs: () => opaque('sign'),
    sign: () => 0n,
    erf: () => 2n * opaque('exp', -u * u) * inverse(opaque('sqrt', scramble('@pi'))),
    erfc: () => -slopes.erf(),
    asin: () => inverse(opaque('sqrt', 1n - u * u)),
    acos: () => -inverse(opaque('sqrt', 1n - u * u)),
    atan: () => inverse(1n + u * u),
    asinh: () => inverse(opaque('sqrt', u * u + 1n)),
    acosh: () => inverse(opaque('sqrt', u * u - 1n)),
    atanh: () => inverse(1n - u * u),
  };
  return [opaque(name), slopes[name]()];
}

/** The whole part of an exponent's constant term, split off so that u^(p - 1) = u^p/u holds. */
function wholePart(exponent: Expr): bigint {
  const { n, d } = termsOf(exponent).reduce(
    (total, term) => (term.kind === 'number' ? total.add(term.value) : total),
    Rational.ZERO,
  );
  return (n - (((n % d) + d) % d)) / d;
}

/** The value at the pseudo-random point, and the derivative there by `variable`. */
export function fingerprint(root: Expr, variable?: string): { value: bigint; slope: bigint } {
  const visit = (e: Expr, recurse: (e: Expr) => bigint[]): bigint[] => {
    if (e.kind === 'number') return [fromRational(e.value), 0n];
    if (e.kind === 'symbol') return [fromSymbol(e.name), e.name === variable ? 1n : 0n];
    if (e.kind === 'negate') return recurse(e.operand).map((part) => -part);
    if (isComparison(e))
      return [scramble(e.name, reduce(recurse(e.args[1])[0] - recurse(e.args[0])[0])), 0n];
    if (isPiecewise(e)) {
      // A mean of the pieces, weighted by the condition, is linear in them as the choice is.
      const [then, [holds], otherwise] = e.args.map(recurse);
      return then.map((part, i) => holds * part + (1n - holds) * otherwise[i]);
    }
    if (e.kind === 'call') {
      const [u, du] = recurse(e.args[0]);
      const [value, slope] = apply(e.name, u);
      return [value, slope * du];
    }
    const [[u, du], [v, dv]] = [recurse(e.left), recurse(e.right)];
    if (e.kind === '+') return [u + v, du + dv];
    if (e.kind === '-') return [u - v, du - dv];
    if (e.kind === '*') return [u * v, du * v + u * dv];
    if (e.kind === '/') return [u * inverse(v), (du * v - u * dv) * inverse(v * v)];
    const whole = wholePart(e.right);
    const rest = reduce(v - whole);
    const value = power(u, whole) * (rest === 0n ? 1n : scramble(`^${rest}`, u));
    return [value, value * (v * du * inverse(u) + dv * apply('log', u)[0])];
  };
  const [value, slope] = memoised<bigint[]>((e, recurse) => visit(e, recurse).map(reduce))(root);
  return { value, slope };
}

/** True if two expressions have the same value, however they are written. */
export const areEqual = (p: Expr, q: Expr): boolean =>
  fingerprint(p).value === fingerprint(q).value;
