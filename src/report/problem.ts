/** A study's problem, typeset as it was understood. */
import { sym, type Expr } from '../../generator/language/expression/expr.js';
import { printCondition, printInProblem } from '../../generator/language/problem/print.js';
import { isUnderEnd, unknownSymbol, X } from '../../generator/language/problem/problem.js';
import type { Condition, Problem } from '../../generator/language/problem/problem.js';
import { taylorReduced } from '../../generator/language/problem/taylor.js';
import { display, maths, type Spelling } from '../document/display.js';
import { joined, type Block, type Prose } from '../document/document.js';
import { formula } from '../document/typeset.js';
import { settings } from '../study/formats/labels.js';
import type { Plan } from '../study/plan/plan.js';

const LISTED_VALUES = 8;

function parameterItems({ problem, set, vary }: Plan, spelling: Spelling): Prose[] {
  return [...problem.parameters].map(([name, definition]) => {
    const values = vary.get(name)?.map((value): Prose => [formula(value)]);
    if (!values)
      return Object.hasOwn(set, name)
        ? settings({ [name]: set[name] })
        : [formula(`${name} =`), ' ', maths(definition, spelling)];
    const shown =
      values.length > LISTED_VALUES ? [...values.slice(0, 3), ['…'], ...values.slice(-1)] : values;
    return [formula(`${name} =`), ' ', ...joined(shown, ', ')];
  });
}

const listed = (items: readonly Prose[]): Prose =>
  items.length > 1
    ? [...joined(items.slice(0, -1), ', '), ' and ', ...items[items.length - 1]]
    : items[0];

/** True if a condition under `left` or `right` is also the solution beyond that end. */
function givesHistory({ unknowns, shifts }: Problem, { readings, end = 0 }: Condition): boolean {
  const [reading] = readings;
  if (shifts.length === 0 || reading.kind !== 'value') return false;
  const { history, givenHistory } = unknowns[reading.unknown];
  return history[end] !== undefined && history[end] !== givenHistory;
}

export function problemBlocks(plan: Plan): Block[] {
  const { problem } = plan;
  const spelling: Spelling = {
    text: (name) => printInProblem(problem, sym(name)),
    latex: (name) => printInProblem(problem, sym(name), 'latex'),
  };
  const paragraph = (...content: Prose): Block => ({ kind: 'paragraph', content });
  const equations = (all: readonly (readonly [Expr, Expr])[]): Block => ({
    kind: 'displays',
    displays: all.map(([left, right]) => display(left, right, { spelling })),
  });
  const sidesOf = (one: Problem): Block => equations(one.equations.map(({ sides }) => sides));
  const inline = (left: Expr, right: Expr): Prose => [
    maths(left, spelling),
    ' ',
    formula('='),
    ' ',
    maths(right, spelling),
  ];
  const conditionOf = (condition: Condition): Prose => {
    const { sides, end } = condition;
    if (end === undefined || !isUnderEnd(condition))
      return [
        {
          text: printCondition(problem, condition),
          latex: printCondition(problem, condition, 'latex'),
        },
      ];
    const place = givesHistory(problem, condition) ? ' at and beyond ' : ' at ';
    return [...inline(...sides), place, ...inline(sym(X), problem.domain[end])];
  };
  const valueOf = (unknown: number): Expr => sym(unknownSymbol(0, undefined, unknown));
  const { unknowns } = problem;
  const histories = unknowns.flatMap(({ givenHistory, history }, k) =>
    givenHistory && history.includes(givenHistory) ? [inline(valueOf(k), givenHistory)] : [],
  );
  const solutions = unknowns.flatMap(({ exact }, k) =>
    exact ? [[valueOf(k), exact] as const] : [],
  );
  const parameters = parameterItems(plan, spelling);
  return [
    sidesOf(problem),
    paragraph(
      'The conditions are ',
      ...listed(problem.conditions.map(conditionOf)),
      '.',
      ...(histories.length > 0 ? [' Outside the domain, ', ...listed(histories), '.'] : []),
      ...(parameters.length > 0 ? [' Parameters: ', ...joined(parameters, '; '), '.'] : []),
    ),
    ...(plan.methods.some(({ shifts }) => shifts === 'taylor')
      ? [
          paragraph(
            `A first-order Taylor expansion of the shifts gives the reduced ${unknowns.length > 1 ? 'system' : 'equation'}`,
          ),
          sidesOf(taylorReduced(problem)),
        ]
      : []),
    ...(solutions.length > 0
      ? [paragraph('The solution given with the problem is'), equations(solutions)]
      : []),
  ];
}
