/** The exponential rows at x = 0 from their premises, in enough digits to cancel freely. */
import { Decimal } from 'decimal.js';
import type { Equation } from '../../reference/equation.js';

const Precise = Decimal.clone({ precision: 150 });
const [ZERO, ONE] = [new Precise(0), new Precise(1)];

/** E*y[-1] + F*y[0] + G*y[1] = H. */
type Row = Decimal[];
type Formula = (equation: Equation, hm: number, hp: number) => Row;
/** What a cell adds to the row: the weights of its far value and of y[0], and the right side. */
type Share = [far: Decimal, own: Decimal, source: Decimal];

const exponentials = new Map<string, Decimal>();

/** Past 1000 only the size matters, and the package is slow. */
function exp(z: Decimal): Decimal {
  const size = Precise.min(z.abs(), 1000);
  const key = size.toString();
  if (!exponentials.has(key)) exponentials.set(key, size.exp());
  return z.isNeg() ? ONE.div(exponentials.get(key)!) : exponentials.get(key)!;
}

const expm1 = (z: Decimal) => exp(z).sub(1);
const coth = (z: Decimal) => ONE.add(ONE.mul(2).div(expm1(z.mul(2))));

const valuesAt = ({ a, b, f }: Equation, x: number) => [a, b, f].map((c) => new Precise(c(x)));

/** The sum of the shares of both cells. A cell runs from 0 to d. */
const byCells =
  (shareOf: (equation: Equation, d: number) => Share): Formula =>
  (equation, hm, hp) => {
    const [before, after] = [shareOf(equation, -hm), shareOf(equation, hp)];
    return [before[0], before[1].add(after[1]), after[0], before[2].add(after[2])];
  };

const signed = (d: number, share: Decimal[]) => share.map((v) => v.mul(Math.sign(d))) as Share;

const ilin: Formula = (equation, hm, hp) => {
  const [a, b, f] = valuesAt(equation, 0);
  const [before, after] = [-hm, hp].map((d) => expm1(a.mul(-d).div(equation.eps)));
  // E*before + G*after = 0 and G*hp - E*hm = a.
  const scale = a.div(before.mul(hp).add(after.mul(hm)));
  const [E, G] = [after.neg().mul(scale), before.mul(scale)];
  return [E, b.sub(E).sub(G), G, f];
};

const elMistikawyWerle = byCells((equation, d) => {
  const [[a0, b0, f0], [a1, b1, f1]] = [0, d].map((x) => valuesAt(equation, x));
  const A = a0.add(a1).div(2);
  const rate = A.div(equation.eps);
  const gain = rate.div(expm1(rate.mul(-d))).neg();
  const load = gain.mul(d).sub(1).div(A).div(2);
  return signed(d, [gain.add(load.mul(b1)), load.mul(b0).sub(gain), load.mul(f0.add(f1))]);
});

const scharfetterGummel = byCells((equation, d) => {
  const [[, b, f], [A]] = [0, d / 2].map((x) => valuesAt(equation, x));
  const z = A.mul(d).div(equation.eps);
  const [far, own] = [z.neg(), z].map((u) => A.div(expm1(u)).neg());
  return signed(d, [far, own.add(b.sub(equation.da(0)).mul(d / 2)), f.mul(d / 2)]);
});

const streamlineDiffusion = byCells((equation, d) => {
  const [[A], h] = [valuesAt(equation, d / 2), Math.abs(d)];
  const z = A.mul(h / 2).div(equation.eps);
  const delta = coth(z)
    .sub(ONE.div(z))
    .mul(h / 2)
    .div(A);
  const stiffness = new Precise(equation.eps).div(h);
  let [far, own, source] = [stiffness, stiffness.neg(), ZERO];
  for (const [share, sixths] of [
    [0, 1],
    [1 / 2, 4],
    [1, 1],
  ]) {
    const [a, b, f] = valuesAt(equation, share * d);
    const weight = delta
      .mul(a)
      .div(d)
      .add(1 - share)
      .mul(h * sixths)
      .div(6);
    far = far.add(b.mul(share).add(a.div(d)).mul(weight));
    own = own.add(
      b
        .mul(1 - share)
        .sub(a.div(d))
        .mul(weight),
    );
    source = source.add(f.mul(weight));
  }
  return [far, own, source];
});

const bSpline = byCells((equation, d) => {
  const [[a0, b0, f0], [a1, b1, f1]] = [0, d].map((x) => valuesAt(equation, x));
  const [eta0, eta1] = [a0, a1].map((a) => a.mul(d / 2).mul(coth(a.mul(d / 2).div(equation.eps))));
  // The equation at both ends is p*M0 + q*M1 = r0 and u*M0 + v*M1 = r1, with r = f - a*chord - b*y.
  const [p, q] = [eta0.sub(a0.mul(d).div(3)), a0.mul(-d).div(6)];
  const [u, v] = [a1.mul(d).div(6), eta1.add(a1.mul(d).div(3))];
  // The slope at 0 is chord - d*(2*M0 + M1)/6, which is chord - w0*r0 - w1*r1.
  const scale = new Precise(d).div(6).div(p.mul(v).sub(q.mul(u)));
  const [w0, w1] = [v.mul(2).sub(u).mul(scale), p.sub(q.mul(2)).mul(scale)];
  const gain = w0.mul(a0).add(w1.mul(a1)).add(1).div(d);
  return signed(d, [gain.add(w1.mul(b1)), w0.mul(b0).sub(gain), w0.mul(f0).add(w1.mul(f1))]);
});

const fittedTwoRoots: Formula = (equation, h) => {
  const [a, stated, f] = valuesAt(equation, 0);
  // The row at a zero root is a limit.
  const b = stated.isZero() ? new Precise('-1e-40') : stated;
  const centre = a.div(-2 * equation.eps);
  const square = centre.pow(2).sub(b.div(equation.eps));
  const spread = square.abs().sqrt();
  /** (exp(r1*d) - 1)*(exp(r2*d) - 1). */
  const product = (d: number) => {
    if (!square.isNeg())
      return expm1(centre.add(spread).mul(d)).mul(expm1(centre.sub(spread).mul(d)));
    const size = exp(centre.mul(d));
    const turn = centre.mul(d).abs().gt(1000) ? ZERO : spread.mul(h).cos();
    return size.sub(turn.mul(2)).mul(size).add(1);
  };
  const [E, G] = [b.div(product(-h)), b.div(product(h))];
  return [E, stated.sub(E).sub(G), G, f];
};

const FORMULAS: Record<string, Formula> = {
  ilin,
  'el-mistikawy-werle': elMistikawyWerle,
  'scharfetter-gummel': scharfetterGummel,
  'streamline-diffusion': streamlineDiffusion,
  'b-spline': bSpline,
  'fitted-two-roots': fittedTwoRoots,
};

/** The parts A, B, C and H of a scheme's row, up to a positive factor. */
export function preciseParts(id: string, equation: Equation, hm: number, hp: number): number[] {
  const [E, F, G, H] = FORMULAS[id](equation, hm, hp);
  const A = E.add(G).mul(hm).mul(hp).div(2);
  return [A, G.mul(hp).sub(E.mul(hm)), E.add(F).add(G), H].map((part) => part.toNumber());
}
