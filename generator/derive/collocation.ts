/** A member of the collocation family, from its declared nodes. */
import { deriveTableau, gaussNodes } from '../collocation/derive.js';
import { atPath } from '../errors.js';
import { add, mul, num, sum, sym, type Expr } from '../expression/expr.js';
import { Rational } from '../expression/rational.js';
import type { Declaration } from '../scheme/schema.js';
import { STEP, type Scheme } from '../scheme/scheme.js';
import { refuseAt } from '../scheme/vocabulary.js';
import { checkClaim } from '../verify/order.js';
import type { Context } from './context.js';
import { leftSide } from './equation.js';

type Stated = NonNullable<Declaration['collocation']>;

const MOST_NODES = 16;
const ROW_KEYS = [
  'row',
  'local',
  'spline',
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

/** The short fraction that a double stands for, or else its leading digits. */
function shown(value: number): Expr {
  let [p, q, rest] = [[0, 1], [1, 0], value];
  while (q[1] < 1e7) {
    const whole = Math.floor(rest);
    [p, q] = [
      [p[1], whole * p[1] + p[0]],
      [q[1], whole * q[1] + q[0]],
    ];
    if (q[1] < 1e7 && p[1] / q[1] === value) return num(Rational.of(p[1], q[1]));
    rest = 1 / (rest - whole);
  }
  return num(Rational.parse(value.toPrecision(12)));
}

export function deriveCollocation(
  stated: Stated,
  context: Context,
): Pick<Scheme, 'order' | 'collocation'> {
  const { declaration, notebook } = context;
  const extra = ROW_KEYS.find((key) => declaration[key] !== undefined);
  if (extra) refuseAt([extra], `a collocation scheme takes no "${extra}"`, true);
  const tableau = atPath(['collocation'], () => deriveTableau(nodesOf(stated, context)));
  const { nodes, stages, weights, order } = tableau;
  checkClaim(
    declaration,
    order,
    `its quadrature rule is exact below degree ${order}, and no further`,
  );
  const stepTo = (name: string, row: readonly number[]): { left: Expr; right: Expr } => ({
    left: sym(name),
    right: add(
      sym('Y_start'),
      mul(sym(STEP), sum(row.map((w, j) => mul(shown(w), sym(`F_${j}`))))),
    ),
  });
  notebook.note({
    kind: 'premise',
    title: 'The declared nodes',
    text: "The equation is written as Y' = F for Y = (y, y'). In each interval of length h, a polynomial is to satisfy it at these fractions of the interval.",
    by: 'declaration',
    formulas: [
      { left: leftSide(0), right: sym('f') },
      ...nodes.map((node, k) => ({ left: sym(`c_${k}`), right: shown(node) })),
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
              remark: `the error of the rule on the power ${order}`,
            },
          ]
        : [],
  });
  return { order, collocation: tableau };
}
