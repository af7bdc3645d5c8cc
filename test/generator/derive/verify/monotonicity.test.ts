import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kernels } from '../../../../generated/index.js';
import { Notebook } from '../../../../generator/derive/context/notebook.js';
import { Switches } from '../../../../generator/derive/context/switches.js';
import { noteMonotonicity } from '../../../../generator/derive/verify/monotonicity.js';
import { positiveRoots, rootIn } from '../../../../generator/derive/verify/real-roots.js';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { printText } from '../../../../generator/language/expression/print-text.js';
import { Rational } from '../../../../generator/language/expression/rational.js';
import { builtinSchemes } from '../../../../src/model/builtin-schemes.js';
import { formula } from '../../../support/derivation.js';

/** A row from its parts A, B and C, under conditions written `left < right` or `not left < right`. */
const piece = (A: string, B: string, C: string, ...conditions: string[]) => ({
  parts: {
    diffusion: formula(A),
    convection: formula(B),
    reaction: formula(C),
    source: formula('f'),
  },
  conditions: conditions.map((text) => {
    const [left, right] = text.replace('not ', '').split('<').map(formula);
    return { left, right, holds: !text.startsWith('not ') };
  }),
});

/** The same from the weights of y[-1] and y[1], and the row sum. */
const weights = (E: string, G: string, C: string, ...conditions: string[]) =>
  piece(`h^2*((${E}) + (${G}))/2`, `h*((${G}) - (${E}))`, C, ...conditions);

function noted(pieces, without?: string[]) {
  const notebook = new Notebook(new Switches(false), () => false);
  const sentence = noteMonotonicity(pieces, { declaration: { without }, notebook } as any);
  return { sentence, steps: notebook.steps };
}

const rangesOf = (pieces, without?: string[]) =>
  noted(pieces, without)
    .sentence.replace(/^.*?: |\.$| when [ab] = 0/g, '')
    .split('; ');

const [ANY_A, ANY_B] = ['any a*h/eps', 'any h^2*b/eps <= 0'];
const CENTRAL_A = '-2 < a*h/eps < 2';
const downTo = (limit: string) => `${limit} < h^2*b/eps <= 0`;

const approximately = (limit: string) =>
  `no closed form was found for a*h/eps (lower limit about -${limit}, upper limit about ${limit})`;

const [R1, R2] = ['+', '-'].map((sign) => `exp((-a ${sign} sqrt(a^2 - 4*eps*b))/(2*eps)*h)`);
const VISCOSITY = '(a*h/2*coth(a*h/(2*eps)))';

/** Of the slope at the node, on the cell at `side`: the weights of the far value and of b*y there. */
function werle(side: number) {
  const z = `(${side}*(a + a[${side}])/2*h/eps)`;
  return `eps/h^2*${z}/(1 - exp(-${z})) + b[${side}]/2*(1/(1 - exp(-${z})) - 1/${z})`;
}

/** From the sum and the difference of the outer weights of f. */
function hodie() {
  const t = '(a*h/eps)';
  const [sum, difference] = [`(6 - ${t}^2)/(36 - 3*${t}^2)`, `${t}/(12 - ${t}^2)`];
  return piece(`eps + a*h*${difference} + b*h^2/2*${sum}`, `a + b*h*${difference}`, 'b');
}

function sixthOrder() {
  /** The factors of y' or of y in D1 and in D2, given those in y and y'. */
  const factors = (...d: string[]) => {
    for (let k = 2; k <= 6; k++) d[k] = `(-(a*${d[k - 1]} + b*${d[k - 2]})/eps)`;
    return [
      `(${d[1]} + h^2*${d[3]}/6 + h^4*${d[5]}/120)`,
      `(${d[2]} + h^2*${d[4]}/12 + h^4*${d[6]}/360)`,
    ];
  };
  const [[u1, u2], [v1, v2]] = [factors('0', '1'), factors('1', '0')];
  return piece(u1, `-${u2}`, `${u2}*${v1} - ${u1}*${v2}`);
}

describe('the range of a row that is typed in', () => {
  it.each([
    ['central', [piece('eps', 'a', 'b')], [CENTRAL_A, ANY_B]],
    ['cubic spline', [piece('eps + h^2*b/6', 'a', 'b')], [CENTRAL_A, downTo('-6')]],
    [
      'Scharfetter-Gummel',
      [
        weights(
          'a[-1/2]/h/(exp(a[-1/2]*h/eps) - 1)',
          'a[1/2]/h/(1 - exp(-a[1/2]*h/eps))',
          "b - a' + (a[1/2] - a[-1/2])/h",
        ),
      ],
      [ANY_A, ANY_B],
    ],
    ['El-Mistikawy-Werle', [weights(werle(-1), werle(1), 'b')], [ANY_A, downTo('-4')]],
    ['B-spline', [piece(`${VISCOSITY} + h^2*b/6`, 'a', 'b')], [ANY_A, downTo('-6')]],
    [
      'two roots',
      [
        piece(
          `b*h^2*(1 + ${R1}*${R2})/(2*(${R1} - 1)*(${R2} - 1))`,
          `b*h*(1 - ${R1}*${R2})/((${R1} - 1)*(${R2} - 1))`,
          'b',
        ),
      ],
      [ANY_A, ANY_B],
    ],
    ['HODIE', [hodie()], [approximately('4.208'), downTo('-12')]],
    ['sixth order', [sixthOrder()], [approximately('3.553'), ANY_B]],
    [
      'a limit that solves a quadratic',
      [piece('eps + h^2*b/12 - h^4*b^2/(360*eps)', 'a', 'b')],
      [CENTRAL_A, downTo('15 - 3*sqrt(65)')],
    ],
    [
      'midpoint upwind',
      [
        weights('eps/h^2', 'eps/h^2 + a[1/2]/h + b[1/2]/2', 'b[1/2]', '0 < a'),
        weights('eps/h^2 - a[-1/2]/h + b[-1/2]/2', 'eps/h^2', 'b[-1/2]', 'not 0 < a'),
      ],
      [ANY_A, downTo('-2')],
    ],
    ...[2, 3].map((at) => [
      `a switch to upwind at ${at}`,
      [
        piece('eps', 'a', 'b', `abs(a)*h/eps < ${at}`),
        piece('eps + abs(a)*h/2', 'a', 'b', `not abs(a)*h/eps < ${at}`),
      ],
      [at === 2 ? ANY_A : CENTRAL_A, ANY_B],
    ]),
    [
      'a switch to central',
      [
        piece('eps + abs(a)*h/2', 'a', 'b', 'a^2*h^2 < 7*eps^2'),
        piece('eps', 'a', 'b', 'not a^2*h^2 < 7*eps^2'),
      ],
      ['-sqrt(7) < a*h/eps < sqrt(7)', ANY_B],
    ],
    ['forward differences', [piece('eps + a*h/2', 'a', 'b')], ['-1 < a*h/eps', ANY_B]],
    ['backward differences', [piece('eps - a*h/2', 'a', 'b')], ['any a*h/eps < 1', ANY_B]],
    [
      'a weight that only touches 0',
      [weights('(1 - a*h/(2*eps))^2', '(1 + a*h/(2*eps))^2', 'h^2*b/eps')],
      [ANY_A, ANY_B],
    ],
    ['a sum of the wrong sign', [piece('eps', 'a', '-b')], [CENTRAL_A, 'no range of h^2*b/eps']],
    [
      'half of the fitted viscosity',
      [piece(`(eps + ${VISCOSITY})/2`, 'a', 'b')],
      [approximately('2.460'), ANY_B],
    ],
    [
      'a viscosity that depends on h alone',
      [piece('eps + h', 'a', 'b')],
      ['no closed form was found for a*h/eps', ANY_B],
    ],
    [
      'a row that is infinite at b = 0',
      [piece('eps', 'a + h/b', 'b')],
      ['no closed form was found for a*h/eps', 'no closed form was found for h^2*b/eps'],
    ],
  ] as [string, object[], string[]][])('%s', (_, pieces, ranges) => {
    expect(rangesOf(pieces)).toEqual(ranges);
  });

  it("is noted as a step, without a for Numerov's row", () => {
    const row = piece(
      'eps + h^2*(b[-1] + b[1])/24',
      'h*(b[1] - b[-1])/12',
      '(b[-1] + 10*b + b[1])/12',
    );
    const { sentence, steps } = noted([row], ['a']);
    expect(sentence).toBe(
      'Monotone range, with constant coefficients: -12 < h^2*b/eps <= 0 when a = 0.',
    );
    expect(steps).toMatchObject([{ kind: 'truncation', title: 'Monotonicity', by: 'layerfit' }]);
    expect(steps[0].formulas.map(({ right }) => printText(right))).toEqual(['-12']);
  });
});

describe('the limit agrees with a scan of the kernel', () => {
  const RAYS = [
    { coefficient: 'a', sign: 1 },
    { coefficient: 'a', sign: -1 },
    { coefficient: 'b', sign: -1 },
  ] as const;
  const [eps, h] = [0.3, 0.125];

  /** The size of the limit that the derivation gives, exactly or as "about". */
  function limitOf(sentence: string, { coefficient, sign }) {
    const when = ` when ${coefficient === 'a' ? 'b' : 'a'} = 0`;
    const clause = sentence.split(/: |; /).find((part) => part.includes(when))!;
    const side = sign < 0 ? 'lower' : 'upper';
    const stated = clause.startsWith('no closed form')
      ? new RegExp(`${side} limit (?:about )?(-?[\\d.]+)`).exec(clause)![1]
      : clause
          .split(when)[0]
          .split(/<=? |<=?$/)
          .at(sign < 0 ? 0 : -1)!;
    return stated.includes('eps') ? Infinity : Math.abs(evaluate(formula(stated), () => NaN));
  }

  function isMonotone(id: string, { coefficient, sign }, size: number) {
    const value = (sign * size * eps) / (coefficient === 'a' ? h : h * h);
    const constants = { eps, from: 0, to: 1, [coefficient]: () => value };
    const equation = new Proxy(constants, {
      get: (known, name: string) => known[name] ?? (() => 0),
    });
    const { diffusion, convection, reaction } = (kernels as any)[id].rowAt(equation, h)(0.5);
    const [E, G] = [-1, 1].map((side) => diffusion / h ** 2 + (side * convection) / (2 * h));
    const noise = 1e-12 * (E * E + G * G);
    return E * G >= -noise && reaction * (E + G) <= noise;
  }

  it.each(builtinSchemes().filter(({ row, order }) => row && order > 0))(
    '$name',
    ({ name, without, monotone }) => {
      for (const ray of RAYS.filter(({ coefficient }) => !without?.includes(coefficient))) {
        const limit = limitOf(monotone!, ray);
        expect(limit).toBeGreaterThan(0);
        const inside = Array.from(
          { length: 200 },
          (_, k) => ((k + 0.9) / 200) * Math.min(limit, 100),
        );
        expect(inside.filter((size) => !isMonotone(name, ray, size))).toEqual([]);
        if (limit < Infinity) expect(isMonotone(name, ray, 1.001 * limit)).toBe(false);
      }
    },
  );
});

describe('the positive roots of polynomials', () => {
  const polynomial = (...coefficients: number[]) => coefficients.map((c) => Rational.of(c));
  const rootsOf = (all, power: 1 | 2 = 1) =>
    positiveRoots(all).map((bracket) => rootIn(all, bracket, power));

  it.each([
    [[-2, 3], 1, ['2/3']],
    [[-12, 0, 1], 1, ['2*sqrt(3)']],
    [[-12, 0, 1], 2, ['12']],
    [[1, -4, 1], 2, ['7 - 4*sqrt(3)', '7 + 4*sqrt(3)']],
    [[-1, -2, 0, 1], 1, ['(1 + sqrt(5))/2']],
    [[-1, 0, -2, 0, 1], 1, ['sqrt(1 + sqrt(2))']],
    [[0, 0, 4, -4, 1], 1, ['2']],
  ] as const)('of %j, to the power %i, are %j', (coefficients, power, roots) => {
    expect(rootsOf([polynomial(...coefficients)], power).map((e: any) => printText(e))).toEqual(
      roots,
    );
  });

  it('are each found once, in order', () => {
    const whole = fc.integer({ min: -9, max: 9 });
    const quadratics = fc.array(fc.tuple(whole, whole, fc.integer({ min: 1, max: 5 })), {
      maxLength: 4,
    });
    const property = fc.property(quadratics, (all) => {
      const expected = all
        .flatMap(([c, b, a]) =>
          [-1, 1].map((s) => (s * Math.sqrt(b * b - 4 * a * c) - b) / (2 * a)),
        )
        .filter((root) => root > 0)
        .sort((p, q) => p - q)
        .map((root) => root.toFixed(9));
      const found = rootsOf(all.map((p) => polynomial(...p)));
      expect(found.map((e: any) => evaluate(e, () => NaN).toFixed(9))).toEqual([
        ...new Set(expected),
      ]);
    });
    fc.assert(property, { seed: 7, numRuns: 150 });
  });
});
