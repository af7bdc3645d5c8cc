/** Random problems with known solutions. The derivatives here are written out, not the product's. */
import { erf } from '../../../../generator/language/digits/erf.js';

/** A function with its first two derivatives, as text in `x`, and its value as code. */
interface Shape {
  text: (x: string) => [string, string, string];
  at: (x: number) => number;
  /** Where it is narrow, and how narrow. */
  features: [number, number][];
}

export interface Manufactured {
  problem: { equation: string; domain: number[]; left: string; right: string };
  exact: (x: number) => number;
  features: [number, number][];
}

export function randomSource(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const short = (value: number) => Number(value.toPrecision(3));
  return {
    between: (low: number, high: number) => short(low + (high - low) * next()),
    power: (low: number, high: number) => short(10 ** (low + (high - low) * next())),
    chance: (p: number) => next() < p,
    sign: () => (next() < 0.5 ? -1 : 1),
    pick: <T>(choices: T[]) => choices[Math.floor(next() * choices.length)],
  };
}
type Random = ReturnType<typeof randomSource>;

type Profile = [(s: string) => [string, string, string], (s: number) => number];
const PROFILES: Record<string, Profile> = {
  wave: [(s) => [`sin(${s})`, `cos(${s})`, `-sin(${s})`], Math.sin],
  bell: [
    (s) => [`exp(-${s}^2)`, `-2*${s}*exp(-${s}^2)`, `(4*${s}^2 - 2)*exp(-${s}^2)`],
    (s) => Math.exp(-s * s),
  ],
  step: [(s) => [`tanh(${s})`, `sech(${s})^2`, `-2*tanh(${s})*sech(${s})^2`], Math.tanh],
  peak: [
    (s) => [`1/(1 + ${s}^2)`, `-2*${s}/(1 + ${s}^2)^2`, `(6*${s}^2 - 2)/(1 + ${s}^2)^3`],
    (s) => 1 / (1 + s * s),
  ],
  // Continuous with its slope; its curvature jumps.
  ramp: [(s) => [`${s}*abs(${s})`, `2*abs(${s})`, `2*sign(${s})`], (s) => s * Math.abs(s)],
  // Used at an end of the domain, where its other half is the history.
  decay: [
    (s) => [`exp(-abs(${s}))`, `-sign(${s})*exp(-abs(${s}))`, `exp(-abs(${s}))`],
    (s) => Math.exp(-Math.abs(s)),
  ],
};

function shapeOf(name: string, height: number, centre: number, width: number): Shape {
  const [text, at] = PROFILES[name];
  return {
    text: (x) =>
      text(`((${x} - (${centre}))/${width})`).map(
        (part, order) => `(${height})*(${part})/${width}^${order}`,
      ) as [string, string, string],
    at: (x) => height * at((x - centre) / width),
    features: [[centre, width]],
  };
}

const total = (shapes: Shape[], x: string, order: number) =>
  `(${shapes.map((shape) => shape.text(x)[order]).join(' + ')})`;

/**
 * An operator in s = (x - centre)/length, with a layer that solves it without a source, so that
 * nothing in the equation's text gives the layer away.
 */
interface Operator {
  kind: string;
  centre: number;
  /** Of y, dy/ds and d2y/ds2. */
  coefficients: (s: string) => string[];
  layer: (s: number) => number;
  layerSlope: (s: number) => number;
  width: number;
}

/** (m*D + c)(eps*D + p + q*s), whose layer is exp(-(p*s + q*s^2/2)/eps). */
function endLayer(random: Random, from: number, to: number): Operator {
  const kind = random.pick(['convection', 'reaction', 'two-parameters']);
  const eps = random.power(kind === 'reaction' ? -10 : -12, 0);
  const side = random.sign();
  const [p, q] = [side * random.between(1, 3), random.between(-0.6, 2)];
  const m = kind === 'reaction' ? eps : kind === 'two-parameters' ? random.power(-4, 0) : 1;
  const [level, swing] = [-side * random.between(1, 3), random.between(0, 0.5)];
  const slope = side > 0 ? q : Math.min(q, 0.6);
  const layer = (s: number) => Math.exp((-s * (p + (slope * s) / 2)) / eps);
  return {
    kind,
    centre: side > 0 ? from : to,
    coefficients: (s) => {
      const [a, c] = [`(${p} + (${slope})*${s})`, `(${level} + ${swing}*sin(3*${s}))`];
      return [`${m}*(${slope}) + ${c}*${a}`, `${m}*${a} + ${eps}*${c}`, `${m}*${eps}`];
    },
    layer,
    layerSlope: (s) => (-layer(s) * (p + slope * s)) / eps,
    width: eps,
  };
}

/** eps*D^2 + s*D - k, whose layer is a step if k is 0 and a corner if k is 1. */
function turningPoint(random: Random, from: number, to: number): Operator {
  const eps = random.power(-12, 0);
  const width = Math.sqrt(2 * eps);
  const k = random.pick([0, 1]);
  const step = (s: number) => erf(s / width);
  const bell = (s: number) => Math.exp(-((s / width) ** 2)) / Math.sqrt(Math.PI);
  return {
    kind: 'turning',
    centre: from + (to - from) * random.between(0.1, 0.9),
    coefficients: (s) => [`${-k}`, s, `${eps}`],
    layer: k === 0 ? step : (s) => s * step(s) + width * bell(s),
    layerSlope: k === 0 ? (s) => (2 * bell(s)) / width : step,
    width,
  };
}

function operatorOf(random: Random, from: number, to: number) {
  const length = to - from;
  const own = (random.chance(0.25) ? turningPoint : endLayer)(random, from, to);
  const s = `((x - (${own.centre}))/${length})`;
  const factor = random.pick(['1', '(-1)', '1e6', `(2 + cos(5*${s}))`]);
  const height = random.sign() * random.pick([1, 1, 1, 1e-3, 1e-6]);
  return {
    ...own,
    factor,
    coefficients: own
      .coefficients(s)
      .map((text, order) => `${factor}*(${text})*${length}^${order}`),
    layer: (x: number) => height * own.layer((x - own.centre) / length),
    layerSlope: (x: number) => (height * own.layerSlope((x - own.centre) / length)) / length,
    width: length * own.width,
  };
}

function shapesOf(random: Random, from: number, length: number): Shape[] {
  const inside = () => from + length * random.between(0.02, 0.98);
  const shapes = [
    shapeOf('wave', random.between(0.5, 2), inside(), length * random.power(-1.5, 0)),
  ];
  if (random.chance(0.25)) shapes.push(shapeOf('ramp', random.between(-2, 2), inside(), length));
  if (random.chance(0.6)) {
    const height = random.sign() * random.pick([1, 1, 1e-2, 1e-5]);
    const name = random.pick(['bell', 'step', 'peak']);
    shapes.push(shapeOf(name, height, inside(), length * random.power(-7, -1)));
  }
  return shapes;
}

/** A nonlinear problem gets a term that falls as y rises, so that it has only the one solution. */
export function manufactured(seed: number, isNonlinear = false): Manufactured {
  const random = randomSource(seed);
  const from = random.pick([0, 0, -1, random.between(-20, 20)]);
  const to = from + random.pick([1, 2, random.power(-2, 2)]);
  const length = to - from;
  const operator = operatorOf(random, from, to);
  const shapes = shapesOf(random, from, length);
  const isShifted = operator.kind !== 'turning' && random.chance(0.4);
  const terms = operator.coefficients.map(
    (coefficient, order) => `${coefficient}*(y${"'".repeat(order)} - TOTAL${order})`,
  );
  const features: [number, number][] = [[operator.centre, operator.width]];

  const isTyped = isShifted || isNonlinear;
  if (isTyped && operator.kind !== 'turning')
    shapes.push(shapeOf('decay', 1, operator.centre, operator.width));
  if (isNonlinear) {
    const term = random.pick([
      (u: string) => `${u}^3`,
      (u: string) => `sinh(${u})`,
      (u: string) => `exp(${u})`,
    ]);
    terms.push(
      `${operator.factor}*(${random.between(-2, -0.2)})*(${term('y')} - ${term('TOTAL0')})`,
    );
  }
  if (isShifted) {
    for (let count = random.pick([1, 1, 2]); count > 0; count--) {
      const size = random.chance(0.5)
        ? operator.width * random.power(-2, 0.5)
        : length * random.between(0.02, 1.2);
      const by = random.sign() * size;
      const order = operator.kind === 'convection' && random.chance(0.3) ? 1 : 0;
      const weight = random.between(-0.3, 0.3) * length ** order;
      const shifted = `y${"'".repeat(order)}(x + (${by})) - ${total(shapes, `x + (${by})`, order)}`;
      terms.push(`${operator.factor}*(${weight})*(${shifted})`);
      features.push([operator.centre - by, operator.width]);
    }
  }
  const smooth = (x: number) => shapes.reduce((sum, shape) => sum + shape.at(x), 0);
  const ends = [from, to].map((x, end) => {
    if (isTyped) return `y = ${total(shapes, 'x', 0)}`;
    const value = `(y - ${total(shapes, 'x', 0)} - (${operator.layer(x)}))`;
    const slope = `(y' - ${total(shapes, 'x', 1)} - (${operator.layerSlope(x)}))`;
    const weight = (end === 0 ? -1 : 1) * random.pick([operator.width, length]);
    if (random.chance(0.65)) return `${value} = 0`;
    // With no y in the equation, y' at an end would leave a constant all but free.
    if (random.chance(0.3) && operator.kind !== 'turning') return `${slope} = 0`;
    return `${value} + (${weight})*${slope} = 0`;
  });
  const equation = `${terms.join(' + ')} = 0`.replace(/TOTAL(\d)/g, (_, order) =>
    total(shapes, 'x', Number(order)),
  );
  return {
    problem: { equation, domain: [from, to], left: ends[0], right: ends[1] },
    exact: (x) => smooth(x) + (isTyped ? 0 : operator.layer(x)),
    features: [...features, ...shapes.flatMap((shape) => shape.features)],
  };
}

/** The largest error and the largest |y|, over each element and across each feature. */
export function errorOf(
  solution: { x: Float64Array; at(x: number): number },
  exact: (x: number) => number,
  features: [number, number][] = [],
) {
  const { x } = solution;
  const points = [...x];
  for (let k = 1; k < x.length; k++)
    for (const part of [1e-4, 0.02, 0.13, 0.31, 0.5, 0.77, 0.95, 0.9999])
      points.push(x[k - 1] + part * (x[k] - x[k - 1]));
  for (const [centre, width] of features)
    for (const widths of [0, 0.3, 0.7, 1, 2, 4, 8, 16])
      points.push(centre - widths * width, centre + widths * width);
  let [error, height] = [0, 0];
  for (const point of points.filter((p) => p >= x[0] && p <= x[x.length - 1])) {
    error = Math.max(error, Math.abs(solution.at(point) - exact(point)));
    height = Math.max(height, Math.abs(exact(point)));
  }
  return { error, height };
}
