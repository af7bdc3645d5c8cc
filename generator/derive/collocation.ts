/** A member of the collocation family, from its declared nodes. */
import { deriveTableau, gaussNodes } from './collocation/derive.js';
import { atPath } from '../errors.js';
import { add, div, mul, num, sum, sym, type Expr } from '../language/expression/expr.js';
import { Rational } from '../language/expression/rational.js';
import type { Derived, Formula } from './declaration/derivation.js';
import { MOST_NODES, type Declaration } from './declaration/schema.js';
import { STEP } from './declaration/scheme.js';
import { refuseAt } from './declaration/vocabulary.js';
import type { Context } from './context/context.js';
import { leftSide } from './rows/equation.js';

type Stated = NonNullable<Declaration['collocation']>;

const LONGEST_DENOMINATOR = 1e7;
const ROW_KEYS = [
  'row',
  'without',
  'local',
  'spline',
  'cell',
  'weak',
  'derivatives',
  'eliminate',
  'fit',
  'cancel',
  'scale',
  'options',
  'driver',
] as const;

function nodesOf({ nodes, equal, gauss }: Stated, { vocabulary }: Context): Rational[] {
  if ([nodes, equal, gauss].filter((given) => given !== undefined).length !== 1)
    refuseAt(['collocation'], 'give one of the keys nodes, equal and gauss');
  if (gauss) return gaussNodes(gauss);
  if (equal) return Array.from({ length: equal }, (_, k) => Rational.of(k, equal - 1));
  if (!nodes || nodes.length > MOST_NODES)
    refuseAt(['collocation', 'nodes'], `at most ${MOST_NODES} nodes are allowed`);
  return nodes.map((text, k) => {
    const path = ['collocation', 'nodes', k];
    const node = vocabulary.plain(text, path);
    return node.kind === 'number'
      ? node.value
      : refuseAt(path, 'a node is a fraction or a decimal');
  });
}

/** The short fraction that a double stands for, found as a continued fraction. */
function fractionOf(value: number): Rational | undefined {
  let [p, q, rest] = [[0, 1], [1, 0], value];
  while (q[1] < LONGEST_DENOMINATOR) {
    const whole = Math.floor(rest);
    [p, q] = [
      [p[1], whole * p[1] + p[0]],
      [q[1], whole * q[1] + q[0]],
    ];
    if (q[1] < LONGEST_DENOMINATOR && p[1] / q[1] === value) return Rational.of(p[1], q[1]);
    rest = 1 / (rest - whole);
  }
  return undefined;
}

const shown = (value: number): Rational =>
  fractionOf(value) ?? Rational.parse(value.toPrecision(12));

/** h times the weighted sum of F, with whole weights where they are fractions. */
function integral(weights: readonly number[]): Expr {
  const values = weights.map(shown);
  const common = values.reduce((all, weight) => all.gcd(weight));
  const line = Rational.of(weights.every(fractionOf) ? common.d : 1n);
  const terms = values.map((weight, j) => mul(num(weight.mul(line)), sym(`F_${j}`)));
  return mul(div(sym(STEP), num(line)), sum(terms));
}

export function deriveCollocation(stated: Stated, context: Context): Derived {
  const { declaration, notebook } = context;
  const extra = ROW_KEYS.find((key) => declaration[key] !== undefined);
  if (extra) refuseAt([extra], `a collocation scheme takes no "${extra}"`, true);
  const tableau = atPath(['collocation'], () => deriveTableau(nodesOf(stated, context)));
  const { nodes, stages, weights, order } = tableau;
  const stepTo = (name: string, row: readonly number[]): Formula => ({
    left: sym(name),
    right: add(sym('Y_start'), integral(row)),
  });
  notebook.note({
    kind: 'premise',
    title: 'The declared nodes',
    text: "The equation is written as Y' = F for Y = (y, y'). In each interval of length h, a polynomial is to satisfy it at these fractions of the interval.",
    by: 'declaration',
    formulas: [
      { left: leftSide(0, declaration), right: sym('f') },
      ...nodes.map((node, k) => ({ left: sym(`c_${k}`), right: num(shown(node)) })),
    ],
  });
  notebook.note({
    kind: 'row',
    title: 'The equations of an interval',
    text: 'F is interpolated at the nodes and integrated. The solver eliminates the values at the nodes, which leaves two equations between the ends.',
    by: 'mathjs',
    check: 'the weights integrate each power below the number of nodes exactly',
    formulas: [...stages.map((row, k) => stepTo(`Y_${k}`, row)), stepTo('Y_end', weights)],
  });
  const moment = weights.reduce((total, weight, j) => total + weight * nodes[j] ** order, 0);
  notebook.note({
    kind: 'truncation',
    title: 'Order',
    text: `At the ends of the intervals, collocation has the order of its quadrature rule. This rule is exact below degree ${order}, so the order is ${order} at fixed eps.`,
    by: 'layerfit',
    check: 'the moments are found in exact arithmetic',
    formulas:
      Math.abs(moment - 1 / (order + 1)) > 1e-12
        ? [
            {
              left: sym('E'),
              right: num(Rational.parse((moment - 1 / (order + 1)).toPrecision(4))),
              approximate: true,
              remark: `the error of the rule on the power ${order}`,
            },
          ]
        : [],
  });
  // The error of a symmetric method has even powers alone.
  const isSymmetric = nodes.every(
    (node, k) => Math.abs(node + nodes[nodes.length - 1 - k] - 1) < 1e-15,
  );
  return {
    scheme: { order, collocation: tableau },
    evidence: `its quadrature rule is exact below degree ${order}, and no further`,
    nextOrder: () => order + (isSymmetric ? 2 : 1),
  };
}
