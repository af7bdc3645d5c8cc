/**
 * Random problems with known solutions, of five kinds. Every derivative and integral in a source is
 * written out here, so none is the product's. A problem may also be made nonlinear, or part of a system.
 */
import { bell, cosine, exponential, power, sumOf, type Known } from './known-functions.js';
import { randomSource } from './manufactured.js';

type Random = ReturnType<typeof randomSource>;

interface Draft {
  /** The linear part of the equation is `left = right`. */
  left: string;
  right: string;
  domain: (number | string)[];
  conditions: string[];
  history?: string;
  solution: string;
  exact: (x: number) => number;
  /** Where it is narrow, and how narrow. */
  features: [number, number][];
}

const height = (random: Random) => random.sign() * random.between(0.3, 2);

function singular(random: Random): Draft {
  const width = random.power(-5, -0.5);
  const m = random.pick([1, 2, 2, 1.5, 3, 7]);
  const order = random.pick([0, 0, 0, 1, 2, 0.5]);
  // The bounded mode of order n goes as x^n, and is in no source.
  const pole = order * (order + m - 1);
  const smooth = sumOf(
    order === 0 ? cosine(height(random), random.between(1, 9)) : power(height(random), 2),
    ...(order === 0 && random.chance(0.4) ? [bell(height(random), width)] : []),
    ...(order === 0 && random.chance(0.3)
      ? [power(height(random), random.pick([1.5, 2.5, 1.75]))]
      : []),
  );
  const wall = power(height(random), Math.ceil(Math.min(1 / width, 3000)) + 2);
  const mode = power(order === 0 ? 0 : height(random), order);
  const [y, slope, curvature] = sumOf(smooth, wall).text('x');
  const all = sumOf(smooth, wall, mode);
  const operator = (value: string, first: string, second: string) =>
    `-${width}^2*(${second} + ${m}/x*${first} - ${pole}/x^2*${value})`;
  const centre = random.chance(0.5) ? [] : [order === 0 ? "y'(0) = 0" : 'y(0) = 0'];
  return {
    left: `${operator('y', "y'", "y''")} + y`,
    right: `${operator(y, slope, curvature)} + ${all.text('x')[0]}`,
    domain: [0, 1],
    conditions: [...centre, `y(1) = ${all.at(1)}`],
    solution: all.text('x')[0],
    exact: all.at,
    features: [
      [0, width],
      [1, Math.max(width, 1 / 3000)],
    ],
  };
}

function infinite(random: Random): Draft {
  const scale = random.power(-6, 4);
  const width = scale * random.power(-4, 0);
  const isWhole = random.chance(0.3);
  const centre = scale * random.pick([0, 3, 40, 1000]);
  const limit = random.pick([0, height(random)]);
  const slope = !isWhole && random.chance(0.25) ? random.between(0.5, 2) : 0;
  const known = sumOf(
    exponential(limit, 0),
    bell(height(random), scale, centre),
    ...(isWhole ? [] : [exponential(height(random), -1 / width)]),
    ...(!isWhole && random.chance(0.5)
      ? [power(height(random), -random.pick([0.5, 1, 2, 3.3]), 1, scale)]
      : []),
    ...(slope
      ? [
          {
            ...power(slope, 1, 1, scale),
            text: (x: string): [string, string, string] => [
              `${slope}*(1 + ${x}/${scale})`,
              `${slope}/${scale}`,
              '0',
            ],
          },
        ]
      : []),
  );
  const [y, first, second] = known.text('x');
  const drift = random.pick([0, 0, random.between(-1, 1)]) * width;
  const far = (end: string) =>
    slope || random.chance(0.4) ? `y'(${end}) = ${slope}/${scale}` : `y(${end}) = ${limit}`;
  return {
    left: `-${width}^2*y'' + (${drift})*y' + y`,
    right: `-${width}^2*${second} + (${drift})*${first} + ${y}`,
    domain: [isWhole ? '-inf' : 0, 'inf'],
    conditions: [isWhole ? far('-inf') : `y(0) = ${known.at(0)}`, far('inf')],
    solution: y,
    exact: known.at,
    features: [
      [0, width],
      [centre, scale],
    ],
  };
}

/** On each side y is a known function of x - c, over k there. So y and k*y' are continuous. */
function atInterface(random: Random): Draft {
  const c = random.between(0.2, 0.8);
  const ks = [random.power(-8, 0), random.power(-8, 0)];
  const widths = ks.map(Math.sqrt);
  const [level, flux, bend] = [
    height(random),
    height(random) * Math.min(...widths),
    height(random),
  ];
  const sides = widths.map((width, side) => {
    const way = 1 - 2 * side;
    const layer = (way * flux) / width;
    const even: Known = {
      text: (x) => cosine(bend, 5).text(`(${x} - ${c})`),
      at: (x) => bend * Math.cos(5 * (x - c)),
    };
    return sumOf(exponential(level - layer, 0), exponential(layer, way / width, c), even);
  });
  const step = random.pick([
    `heaviside(x - ${c})`,
    `(1 + sign(x - ${c}))/2`,
    `(1 + abs(x - ${c})/(x - ${c}))/2`,
    `(1 + (x - ${c})/sqrt((x - ${c})^2))/2`,
    '',
  ]);
  const k = step
    ? `(${ks[0]}*(1 - ${step}) + ${ks[1]}*${step})`
    : `piecewise(${ks[0]}, x < ${c}, ${ks[1]})`;
  const bySide = (text: (side: number) => string) => `piecewise(${text(0)}, x < ${c}, ${text(1)})`;
  const solution = bySide((side) => sides[side].text('x')[0]);
  const factor = random.chance(0.3) ? `*(1 + (y - ${solution})^2/9)` : '';
  return {
    left: `-(${k}${factor}*y')' + y`,
    right: bySide(
      (side) => `-${ks[side]}*${sides[side].text('x')[2]} + ${sides[side].text('x')[0]}`,
    ),
    domain: [0, 1],
    conditions: [0, 1].map((x) => {
      // With that factor, a given slope leaves the flux free, and other solutions exist.
      const order = random.pick([0, 0, factor ? 0 : 1]);
      return `y${"'".repeat(order)}(${x}) = ${sides[x].text(`${x}`)[order]}`;
    }),
    solution,
    exact: (x) => sides[Number(x >= c)].at(x),
    features: widths.map((width) => [c, width]),
  };
}

/** A differential operator with layers, its solution as exponentials, and its conditions. */
function layered(random: Random) {
  const width = random.power(-8, -1);
  const kind = random.pick(['reaction', 'convection', 'initial']);
  const waves: [height: number, rate: number, origin: number][] = [
    [height(random), random.between(0.5, 2), 0],
    [height(random), -1 / width, 0],
    ...(kind === 'reaction' ? [[height(random), 1 / width, 1] as [number, number, number]] : []),
  ];
  const known = sumOf(...waves.map((wave) => exponential(...wave)));
  const [y, first, second] = exponential(...waves[0]).text('x');
  // The layers solve all of it but, with convection, the term in y.
  const [left, right] = {
    reaction: [`-${width}^2*y'' + y`, `-${width}^2*${second} + ${y}`],
    convection: [
      `-${width}*y'' - y' + y`,
      `-${width}*${second} - ${first} + ${known.text('x')[0]}`,
    ],
    initial: [`${width}*y' + y`, `${width}*${first} + ${y}`],
  }[kind]!;
  const conditions = (kind === 'initial' ? [0] : [0, 1]).map((x) => `y(${x}) = ${known.at(x)}`);
  const features: [number, number][] = [
    [0, width],
    [1, width],
  ];
  const draft = {
    left,
    right,
    domain: [0, 1],
    conditions,
    features,
    solution: known.text('x')[0],
    exact: known.at,
  };
  return { draft, known, waves, width };
}

function integral(random: Random): Draft {
  const { draft, waves } = layered(random);
  const [from, to] = random.pick([
    ['0', '1'],
    ['0', 'x'],
    ['x', '1'],
    ['x/2', '0.7'],
    ['0', 'x^2'],
    ['1 - x', 'x'],
  ]);
  const [weight, a, b] = [
    random.between(-0.2, 0.2),
    random.between(-1, 0.2),
    random.between(-0.3, 0),
  ];
  const isSquared = random.chance(0.3);
  // With the kernel exp((a*x + b)*s), each wave or product of two has a closed form.
  const products = isSquared
    ? waves.flatMap((p) => waves.map((q) => [p, q]))
    : waves.map((wave) => [wave]);
  const exact = products.map((factors) => {
    const total = factors.reduce((sum, [, rate]) => sum + rate, 0);
    const rate = `(${total} + 3 + (${a})*x + (${b}))`;
    const at = (s: string) =>
      `exp(${factors.map(([, own, origin]) => `(${own})*((${s}) - ${origin})`).join(' + ')} + (3 + (${a})*x + (${b}))*(${s}) - 3)`;
    return `${factors.map(([own]) => `(${own})`).join('*')}*(${at(to)} - ${at(from)})/${rate}`;
  });
  const strength = isSquared ? weight / 20 : weight;
  return {
    ...draft,
    left: `${draft.left} + (${strength})*int(exp((3 + (${a})*x + (${b}))*s - 3)*y(s)${isSquared ? '^2' : ''}, s, ${from}, ${to})`,
    right: `${draft.right} + (${strength})*(${exact.join(' + ')})`,
  };
}

/** The source cancels the copies of the layers, but the solver must resolve both to see that. */
function deviating(random: Random): Draft {
  const { draft, known } = layered(random);
  const argument = random.pick([
    `${random.between(0.1, 0.95)}*x`,
    '1 - x',
    'x^2',
    'x - 0.1*sin(x)^2',
    `${random.between(0, 1)}`,
    'abs(x - 0.5)',
    'x/2 - 0.25',
    'x*(2 - x)/3',
  ]);
  const weight = random.between(-0.6, 0.6);
  const read = known.text(`(${argument})`)[0];
  const hasHistory = argument.endsWith('0.25');
  const history = `${known.at(0)} + sin(9*x)`;
  return {
    ...draft,
    left: `${draft.left} + (${weight})*y(${argument})`,
    right: `${draft.right} + (${weight})*${hasHistory ? `piecewise(${known.at(0)} + sin(9*(${argument})), x < 0.5, ${read})` : read}`,
    history: hasHistory ? history : undefined,
  };
}

export const KINDS = { singular, infinite, interface: atInterface, integral, deviating };

export function manufacturedOfKind(kind: keyof typeof KINDS, seed: number) {
  const random = randomSource(seed);
  const { left, right, domain, conditions, history, solution, exact, features } =
    KINDS[kind](random);
  const miss = `(y - ${solution})`;
  const curved = random.chance(0.35) ? ` + (${random.between(-0.2, 0.2)})*tanh(${miss})` : '';
  const isSystem = random.chance(0.3);
  // v relaxes to the constant 3 wherever y is right, and feeds its own miss back.
  const rate = 1 / features[0][1];
  const equations = [
    `${left}${curved}${isSystem ? ' + (v - 3)/10' : ''} = ${right}`,
    ...(isSystem ? [`v'/${rate} + v - 3 = ${miss}/2`] : []),
  ];
  return {
    problem: {
      equations,
      domain,
      conditions: [...conditions, ...(isSystem ? [`v(${domain[0]}) = 3`] : [])],
      ...(history && { history: { y: history } }),
    },
    exact,
    features,
  };
}
