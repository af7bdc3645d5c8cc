/** A scheme's row with one problem's coefficients in place of its samples. */
import { add, div, mul, num, ONE, sub, sym, ZERO } from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { rewrite, substitute, symbolsOf } from '../../language/expression/traverse.js';
import type { Problem } from '../../language/problem/problem.js';
import { atPoint, type StandardForm } from '../../language/problem/standard-form.js';
import { listOf } from '../../derive/declaration/parts.js';
import { EPS, FINE, STEP, STEP_AFTER, STEP_BEFORE } from '../../derive/declaration/scheme.js';
import type { Row, Sample } from '../../derive/declaration/scheme.js';
import { arrow, Body, local } from './function-body.js';
import type { FunctionSource } from '../../optimise/source.js';

export interface Setting {
  readonly problem: Problem;
  readonly form: StandardForm;
  readonly options: ReadonlyMap<string, Expr>;
}

export interface Steps {
  readonly before: Expr;
  readonly after: Expr;
}

export interface RowSetting extends Setting {
  readonly row: Row;
  readonly equalSteps: boolean;
}

/** Puts eps, the steps and the options into expressions of a scheme, and `samples` with them. */
export function inSetting(
  expressions: readonly Expr[],
  { options }: Setting,
  eps: Expr,
  { before, after }: Steps,
  samples: ReadonlyMap<string, Expr> = new Map(),
): Expr[] {
  const step = before === after ? before : div(add(before, after), num(2));
  const values = new Map([
    [EPS, eps],
    [STEP, step],
    [STEP_BEFORE, before],
    [STEP_AFTER, after],
    [FINE, local('fine')],
    ...samples,
  ]);
  return expressions.map((e) => substitute(substitute(e, options), values));
}

/** An offset in steps; those that a declaration can name are short fractions. */
function fraction(at: number): Expr {
  let denominator = 1;
  while (denominator < 1e4 && Math.round(at * denominator) / denominator !== at) denominator++;
  return num(Rational.of(Math.round(at * denominator), denominator));
}

/** The point `at` steps from x. */
export const offsetPoint = (x: Expr, at: number, { before, after }: Steps): Expr =>
  add(x, mul(fraction(at), at < 0 ? before : after));

/** A sample in the problem's terms, given the points that lie some steps from the row's node. */
export function sampleValue(
  form: StandardForm,
  sample: Sample,
  pointAt: (at: number) => Expr,
): Expr {
  const { coefficient, derivative, at } = sample;
  const point = typeof at === 'number' ? pointAt(at) : form.domain[at === 'left' ? 0 : 1];
  return atPoint(form.coefficient(coefficient, derivative), point);
}

/** An identifier for a sample, such as `a`, `ddf` or `b_4`. */
export const sampleName = (row: Row, sample: Sample): string =>
  `${'d'.repeat(sample.derivative)}${sample.coefficient}${sample.at === 0 ? '' : `_${row.samples.indexOf(sample)}`}`;

/** Computes samples together, so that they share their parts, and names each. */
export function nameSamples(
  body: Body,
  samples: readonly (readonly [symbol: string, name: string, value: Expr])[],
  statements: string[],
): Map<string, Expr> {
  const varying = samples.filter(([, , value]) => !body.isConstant(value));
  const codes = body.compute(
    varying.map(([, , value]) => value),
    statements,
  );
  varying.forEach(([, name], k) => statements.push(`const ${name} = ${codes[k]};`));
  return new Map(
    samples.map((sample) => {
      const [symbol, name, value] = sample;
      return [symbol, varying.includes(sample) ? local(name) : body.constant(name, value)];
    }),
  );
}

/** A kernel function that returns a function of a row's node and steps. */
export function atNodeSource(
  setting: RowSetting,
  expressions: readonly Expr[],
  signature: Pick<FunctionSource, 'summary' | 'returns'>,
  result: (codes: string[]) => string,
): FunctionSource {
  const { problem, form, row, equalSteps } = setting;
  const body = new Body(problem);
  const eps = body.constant('eps', form.eps);
  const steps = { before: local('before'), after: local('after') };
  const statements: string[] = [];
  const read = symbolsOf(...expressions);
  const pointAt = (at: number): Expr => offsetPoint(local('x'), at, steps);
  const samples = nameSamples(
    body,
    row.samples
      .filter(({ symbol }) => read.has(symbol))
      .map((sample) => [
        sample.symbol,
        sampleName(row, sample),
        sampleValue(form, sample, pointAt),
      ]),
    statements,
  );
  const rowSteps = equalSteps ? { ...steps, after: steps.before } : steps;
  const codes = body.compute(inSetting(expressions, setting, eps, rowSteps, samples), statements);
  const closure = arrow(['x', 'before', 'after', 'fine = 0'], statements, result(codes));
  return body.finish({ ...signature, parameters: {} }, [`return ${closure};`]);
}

const rowCode = ([diffusion, convection, reaction, source]: string[]): string =>
  `{ diffusion: ${diffusion}, convection: ${convection}, reaction: ${reaction}, source: ${source} }`;

export const rowSource = (setting: RowSetting): FunctionSource =>
  atNodeSource(
    setting,
    listOf(setting.row),
    { summary: "The scheme's row at a node.", returns: 'RowAt' },
    rowCode,
  );

/** The row on any constant coefficients, by which a warning tells what it is fitted to. */
export function frozenRowSource(setting: RowSetting): FunctionSource {
  const { problem, row } = setting;
  const samples = new Map(
    row.samples.map(({ symbol, coefficient, derivative }) => [
      symbol,
      coefficient === 'f' || derivative > 0 ? ZERO : local(coefficient),
    ]),
  );
  const h = local('h');
  const parts = inSetting(listOf(row), setting, local('eps'), { before: h, after: h }, samples);
  const [body, statements]: [Body, string[]] = [new Body(problem), []];
  const result = rowCode(body.compute(parts, statements));
  return body.finish(
    {
      summary: 'The row for constant a and b, and no source.',
      parameters: {},
      returns: 'FrozenRow',
    },
    [`return ${arrow(['eps', 'a', 'b', 'h', 'fine = 0'], statements, result)};`],
  );
}

/**
 * The row's source when f is the parabola that is 1 at one of its three nodes and 0 at the others.
 * These are the weights with which a shifted term or another unknown, known at the nodes only,
 * enters the row. With `byChords`, a value inside a cell lies on that cell's chord instead.
 */
export function shiftWeights(row: Row, byChords: boolean): Expr[] {
  const steps = { before: sym(STEP_BEFORE), after: sym(STEP_AFTER) };
  const offsets = [-1, 0, 1];
  const sources = new Map(
    row.samples
      .filter((sample) => sample.coefficient === 'f')
      .map((sample) => [sample.symbol, sample]),
  );
  const nodes = offsets.map((at) => offsetPoint(ZERO, at, steps));
  return offsets.map((own, k) => {
    const [p, q] = nodes.filter((_, j) => j !== k);
    const scale = mul(sub(nodes[k], p), sub(nodes[k], q));
    const basis = ({ derivative, at }: Sample): Expr => {
      if (typeof at !== 'number' || derivative > 2) return ZERO;
      if (derivative === 0 && offsets.includes(at)) return num(Number(at === own));
      if (derivative === 0 && byChords && Math.abs(at) < 1)
        return Math.abs(at - own) < 1 ? sub(ONE, fraction(Math.abs(at - own))) : ZERO;
      const [s, t] = [p, q].map((node) => sub(offsetPoint(ZERO, at, steps), node));
      return div([mul(s, t), add(s, t), num(2)][derivative], scale);
    };
    return rewrite(row.source, (e) => {
      const sample = e.kind === 'symbol' && sources.get(e.name);
      return sample ? basis(sample) : undefined;
    });
  });
}
