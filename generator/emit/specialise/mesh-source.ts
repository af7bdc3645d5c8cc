/** A declared mesh as code. src/numeric/fixed-mesh/mesh/rule.ts gives the type of its result. */
import { sub, sym, type Expr } from '../../language/expression/expr.js';
import { isComparison, isPiecewise, less, piecewise } from '../../language/expression/piecewise.js';
import { nodesOf, rewrite, symbolsOf } from '../../language/expression/traverse.js';
import { neededLocals } from '../../language/mesh/locals.js';
import type { MeshFormula } from '../../language/mesh/parse.js';
import { lowering } from '../../optimise/lower.js';
import { printCode } from '../../optimise/print-code.js';
import { LOCAL } from '../../optimise/program.js';
import type { FunctionSource } from '../../optimise/source.js';

/** A plain ternary would take its last piece where the condition is undefined, and hide the fault. */
const keepingNaN = (root: Expr): Expr =>
  rewrite(root, (e) => {
    if (!isPiecewise(e)) return undefined;
    const [then, condition, otherwise] = e.args;
    if (!isComparison(condition)) return undefined;
    const [left, right] = condition.args;
    if ([left, right].every((side) => side.kind === 'number' || isShare(side))) return undefined;
    const opposite = less(right, left, condition.name === '<');
    return piecewise(then, condition, piecewise(otherwise, opposite, sym(`${LOCAL}NaN`)));
  });

const isShare = (e: Expr): boolean => e.kind === 'symbol' && e.name === 't';

/** What changes sign where a comparison or a `sign` changes its value. */
const switchesOf = (...roots: Expr[]): Expr[] =>
  nodesOf(...roots).flatMap((e) => {
    if (e.kind === 'call' && e.name === 'sign') return e.args;
    return isComparison(e) ? [sub(e.args[0], e.args[1])] : [];
  });

export function meshSource({ locals, map, fine }: MeshFormula): FunctionSource {
  const names = [...locals.keys()];
  const nameOf = (name: string): string => (locals.has(name) ? `v${names.indexOf(name)}` : name);
  const lower = lowering(() => 0);
  const code = (e: Expr): string => printCode(lower(keepingNaN(e)), nameOf);
  const withLocals = (...roots: Expr[]): Expr[] => [
    ...roots,
    ...[...neededLocals(locals, ...roots).values()].map(({ value }) => value),
  ];
  const reads = (name: string, ...roots: Expr[]): boolean =>
    symbolsOf(...withLocals(...roots)).has(name);
  const varying = new Set(names.filter((name) => reads('t', sym(name))));
  const definitions = (inner: boolean, ...roots: Expr[]): string[] =>
    [...neededLocals(locals, ...roots)]
      .filter(([name]) => varying.has(name) === inner)
      .map(([name, { value }]) => `const ${nameOf(name)} = ${code(value)};`);
  const arrow = (roots: Expr[], result = code(roots[0])): string => {
    const steps = definitions(true, ...roots);
    const body = steps.length > 0 ? `{ ${steps.join(' ')} return ${result}; }` : result;
    return `(${reads('t', ...roots) ? 't' : ''}) => ${body}`;
  };
  const switches = switchesOf(...withLocals(map)).filter((e) => reads('t', e));
  return {
    summary: 'The mesh on [0, 1] for a layer of width w at 0, with n intervals in all.',
    parameters: Object.fromEntries(
      ['w', 'n'].map((name) => [reads(name, map, fine) ? name : `_${name}`, 'number']),
    ),
    returns: 'MeshMap',
    body: [
      ...definitions(false, map, fine),
      'return {',
      `at: ${arrow([map])},`,
      `isFine: ${arrow([fine])},`,
      `switches: ${arrow(switches, `[${switches.map(code).join(', ')}]`)},`,
      '};',
    ],
  };
}
