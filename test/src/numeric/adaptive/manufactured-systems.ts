/**
 * Random systems with known solutions. Each starts as separate equations with constant coefficients,
 * whose layers solve them and so show in no source. Then the unknowns are mixed, scaled and coupled.
 */
import { randomSource } from './manufactured.js';

type Random = ReturnType<typeof randomSource>;
type Complex = [number, number];

/** The real part of `height*exp(root*(x - origin))`. */
interface Wave {
  height: Complex;
  root: Complex;
  origin: number;
}

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

const derivativeOf = (waves: Wave[], order: number): Wave[] =>
  order === 0
    ? waves
    : derivativeOf(
        waves.map((wave) => ({ ...wave, height: times(wave.height, wave.root) })),
        order - 1,
      );

const valueOf = (waves: Wave[], x: number) =>
  waves.reduce((total, { height: [a, b], root: [p, q], origin }) => {
    const s = x - origin;
    return total + Math.exp(p * s) * (a * Math.cos(q * s) - b * Math.sin(q * s));
  }, 0);

const textOf = (waves: Wave[]) =>
  `(${waves
    .map(({ height: [a, b], root: [p, q], origin }) => {
      const s = `(x - (${origin}))`;
      const swing = q === 0 ? `(${a})` : `((${a})*cos((${q})*${s}) - (${b})*sin((${q})*${s}))`;
      return p === 0 ? swing : `exp((${p})*${s})*${swing}`;
    })
    .join(' + ')})`;

const integralOf = (waves: Wave[], from: number, to: number) => {
  const primitive = waves.map(({ height, root: [p, q], origin }): Wave => {
    const square = p * p + q * q;
    return { height: times(height, [p / square, -q / square]), root: [p, q], origin };
  });
  return valueOf(primitive, to) - valueOf(primitive, from);
};

const product = (p: number[], q: number[]) =>
  Array.from({ length: p.length + q.length - 1 }, (_, k) =>
    p.reduce((total, value, i) => total + value * (q[k - i] ?? 0), 0),
  );

/** One equation: its coefficients from that of the value up, and its solution. */
function partOf(random: Random, from: number, to: number) {
  const order = random.pick([1, 1, 2, 2, 2, 3, 4, 4, 5, 6]);
  const slow = random.pick([0, 0, 1, 1, 2, 3, 5].filter((count) => count <= order));
  const left = Math.floor(random.between(0, order - slow + 0.99));
  const fast = [left, order - slow - left];
  const widths = [0, 1].map(() => random.power(order > 3 ? -5 : -9, -1.5));
  let coefficients = [1];
  const layers: Wave[] = [];
  for (let k = 0; k < slow; k++) coefficients = product(coefficients, [random.between(0.5, 2), 1]);
  fast.forEach((count, side) => {
    for (let k = 0; k < count; k++) {
      const p = ((2 * side - 1) * (k + 1)) / widths[side];
      const q = k + 1 < count && random.chance(0.5) ? (k++, p * random.between(0.3, 3)) : 0;
      const square = p * p + q * q;
      coefficients = product(coefficients, q ? [1, (-2 * p) / square, 1 / square] : [1, -1 / p]);
      // A higher layer would leave the slow modes to the last digits of the conditions.
      const height =
        random.between(0.3, 2) * (side === 0 && slow > 1 ? widths[0] ** (slow - 1) : 1);
      layers.push({ height: [height, 0], root: [p, q], origin: side === 0 ? from : to });
    }
  });
  const smooth: Wave[] = [
    {
      height: [random.between(-2, 2), random.between(0.3, 1)],
      root: [0, random.between(1, 12)],
      origin: 0,
    },
    { height: [random.between(0.5, 2), 0], root: [random.between(0.1, 1), 0], origin: from },
  ];
  const source = smooth.map((wave) => {
    const symbol = coefficients.reduceRight<Complex>(
      (rest, coefficient) => {
        const [a, b] = times(rest, wave.root);
        return [a + coefficient, b];
      },
      [0, 0],
    );
    return { ...wave, height: times(wave.height, symbol) };
  });
  return { order, slow, fast, widths, coefficients, source, waves: [...smooth, ...layers] };
}

type Part = ReturnType<typeof partOf>;

/** `read(order, at)` is the text of a derivative of the part's own function. */
function conditionsOf(
  random: Random,
  { slow, fast, waves }: Part,
  [from, to]: number[],
  read: (order: number, at: string) => string,
) {
  const miss = (order: number, x: number) =>
    `(${read(order, `(${x})`)} - (${valueOf(derivativeOf(waves, order), x)}))`;
  const inside = random.between(from + 0.2, to - 0.2);
  const atEnds = [slow + fast[0], fast[1]].flatMap((count, side) =>
    Array.from({ length: count }, (_, order) => miss(order, side === 0 ? from : to)),
  );
  const remote = [
    `0.2*${miss(0, to)}`,
    `-0.2*${miss(0, inside)}`,
    `0.2*(int(${read(0, '(s)')}, s, ${inside}, ${to}) - (${integralOf(waves, inside, to)}))`,
    `0.2*(int(${read(0, '(s)')}, s, ${from}, ${to}) - (${integralOf(waves, from, to)}))`,
  ];
  if (random.chance(0.5)) atEnds[0] += ` + ${random.pick(remote)}`;
  return { conditions: atEnds.map((text) => `${text} = 0`), spare: `${miss(0, inside)} = 0` };
}

export function manufacturedSystem(seed: number, isNonlinear = false) {
  const random = randomSource(seed);
  const from = random.pick([0, 0, -1, 0.5]);
  const domain = [from, from + random.pick([1, 1, 2])];
  const parts = Array.from({ length: random.pick([1, 2, 2, 3, 4]) }, () =>
    partOf(random, domain[0], domain[1]),
  ).sort((p, q) => p.order - q.order);
  const scales = parts.map(() => random.power(-6, 6));
  // Part j is unknown j over its scale, plus this much of the one before if that has the same order.
  const mixing = parts.map(({ order }, j) =>
    parts[j - 1]?.order === order && random.chance(0.6) ? random.between(-0.8, 0.8) : 0,
  );
  const plain = (j: number, order: number, at = '') =>
    `u${j}${"'".repeat(order)}${at}/(${scales[j]})`;
  const read = (j: number, order: number, at = '') =>
    `(${plain(j, order, at)}${mixing[j] ? ` + (${mixing[j]})*${plain(j - 1, order, at)}` : ''})`;
  const unscaled = (j: number, x: number): number =>
    valueOf(parts[j].waves, x) - (mixing[j] && mixing[j] * unscaled(j - 1, x));

  const found: Record<string, number> = {};
  const conditions: string[] = [];
  const equations = parts.map((part, j) => {
    const terms = part.coefficients.map((value, order) => `(${value})*${read(j, order)}`);
    const other = random.pick([...parts.keys()]);
    const miss = `(${read(other, 0)} - ${textOf(parts[other].waves)})`;
    const strength = random.between(-0.2, 0.2);
    if (isNonlinear) terms.push(`(${strength})*sin(${miss})`);
    else if (random.chance(0.6)) terms.push(`(${strength})*cos(3*x)*${miss}`);
    const own = conditionsOf(random, part, domain, (order, at) => read(j, order, at));
    conditions.push(...own.conditions);
    if (random.chance(0.2)) {
      found[`c${j}`] = random.sign() * random.power(-6, 6);
      terms.push(`c${j}/(${found[`c${j}`]}) - 1`);
      conditions.push(own.spare);
    }
    return `${random.power(-6, 6)}*(${terms.join(' + ')} - ${textOf(part.source)}) = 0`;
  });
  const find = Object.fromEntries(Object.keys(found).map((name) => [name, 0]));
  return {
    problem: { equations, domain, conditions, find },
    exact: parts.map((_, j) => (x: number) => scales[j] * unscaled(j, x)),
    found,
    features: parts.flatMap(({ widths }) =>
      widths.map((width, side): [number, number] => [domain[side], width]),
    ),
  };
}
