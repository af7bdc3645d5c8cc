/**
 * A problem and a derived scheme to the source of one kernel:
 *
 *     problem -> linearisation -> standard form -> row, sweep and checks
 *
 * src/numeric/fixed-mesh/kernel.ts gives the type of the result.
 */
import { LayerfitError } from '../../errors.js';
import { call, div, isNumber, sum, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { substitute, termsOf } from '../../language/expression/traverse.js';
import type { Problem } from '../../language/problem/problem.js';
import { asScalar } from '../../language/problem/scalar-form.js';
import { standardForm } from '../../language/problem/standard-form.js';
import { withoutLocals } from '../../derive/declaration/row-program.js';
import type { Row, Scheme } from '../../derive/declaration/scheme.js';
import { branchingSource } from '../../optimise/branching.js';
import { Body } from './function-body.js';
import { equationSource } from './equation-source.js';
import { iterateSlots, linearised } from './linearise.js';
import { atNodeSource, frozenRowSource, inSetting, rowSource, shiftWeights } from './row-source.js';
import type { Setting } from './row-source.js';
import { optionValues, type GivenOptions } from './scheme-options.js';
import type { FunctionSource, KernelSource } from '../../optimise/source.js';
import { sweepSource } from './sweep-source.js';

type Functions = Record<string, FunctionSource>;

const listCode = (codes: string[]): string => `[${codes.join(', ')}]`;

function refuse(reason: string): never {
  throw new LayerfitError('unsupported', reason);
}

/** A built-in kind, or any other mesh, whose steps are taken to be unequal. */
type MeshLabel = string | { readonly name: string };

function rowFor(
  { name, driver, row, unequalRow, collocation }: Scheme,
  label: MeshLabel,
): Row | undefined {
  if (label === 'uniform' || collocation) return row;
  const mesh = typeof label === 'string' ? label : label.name;
  if (driver) refuse(`${name} lays out its own mesh, so it cannot take a ${mesh} mesh`);
  return (
    unequalRow ??
    refuse(
      `${name} is derived for equal steps, and its error terms cancel only there, so it cannot take a ${mesh} mesh; choose a scheme that is derived for unequal steps`,
    )
  );
}

function checkNonlinear({ name, driver, row }: Scheme): void {
  const cannot = `${name} cannot take a nonlinear problem`;
  if (driver)
    refuse(
      `${cannot}: it splits the domain by the coefficients, which here depend on the solution`,
    );
  if (row?.samples.some(({ at }) => typeof at !== 'number'))
    refuse(
      `${cannot}: its rows read coefficients at an end of the domain, and each row is linearised about its own nodes`,
    );
}

/** A kernel function of the mean step that gives values of the scheme's own. */
function valuesSource(setting: Setting, expressions: Expr[], summary: string): FunctionSource {
  const body = new Body(setting.problem);
  const eps = body.constant('eps', setting.form.eps);
  const step = body.constant('h', 'step');
  const codes = body.compute(inSetting(expressions, setting, eps, { before: step, after: step }));
  return body.finish({ summary, parameters: { step: 'number' }, returns: 'number[]' }, [
    `return ${listCode(codes)};`,
  ]);
}

/** A sum as a share of the size of its terms, so that rounding in it can be told from a fault. */
const imbalance = (e: Expr): Expr => div(e, sum(termsOf(e).map((term) => call('abs', term))));

function rowFunctions(setting: Setting, scheme: Scheme, derived: Row): Functions {
  const row = withoutLocals(derived);
  const rowSetting = { ...setting, row, equalSteps: derived === scheme.row };
  const listSource = (expressions: Expr[], summary: string): FunctionSource =>
    atNodeSource(rowSetting, expressions, { summary, returns: 'ValuesAt' }, listCode);
  const functions: Functions = {
    row: rowSource(rowSetting),
    frozenRow: frozenRowSource(rowSetting),
  };
  if (scheme.poles.length > 0)
    functions.poleArguments = listSource(
      scheme.poles.map(({ argument }) => argument),
      'The arguments in which the fitting factor has poles.',
    );
  if (setting.form.shifted.length > 0)
    functions.shiftWeights = listSource(
      shiftWeights(row),
      "The weights of a shifted term at a row's three nodes.",
    );
  // A sweep knows its nodes, but not the part of the mesh that each lies in.
  else if (setting.problem.linear && !scheme.driver && !row.switchesOnMesh)
    functions.sweep = sweepSource(rowSetting);
  // A fitted part is not called where its coefficient is 0.
  const code = Object.values(functions)
    .flatMap(({ body }) => body)
    .join();
  for (const [name, form] of Object.entries(row.functions))
    if (code.includes(`${name}(`)) functions[name] = branchingSource(form);
  return functions;
}

export type SchemeKernels = (mesh: MeshLabel, options: GivenOptions) => KernelSource;

/** Does the problem's algebra once. The result gives the kernel for a kind of mesh and some options. */
export function schemeKernels(given: Problem, scheme: Scheme): SchemeKernels {
  const problem = asScalar(given);
  if (!problem.linear) checkNonlinear(scheme);
  const iterate = problem.linear ? undefined : iterateSlots(problem);
  const form = standardForm(iterate ? linearised(problem, iterate) : problem);
  const shared: Functions = { equation: equationSource(problem, form) };
  if (iterate) {
    const body = new Body(problem);
    const signature = {
      summary: 'The shifts at which the iterate is read.',
      parameters: {},
      returns: 'number[]',
    };
    shared.shifts = body.finish(signature, [`return ${listCode(body.compute(problem.shifts))};`]);
  }

  return (mesh, given) => {
    const row = rowFor(scheme, mesh);
    const options = optionValues(scheme, row, given);
    const setting = { problem, form, options };
    const conditions = scheme.consistency.filter((e) => !isNumber(substitute(e, options), 0));
    const { name, order, defect, driver, collocation, uniformOrder, poles } = scheme;
    const functions = {
      ...shared,
      ...(row && rowFunctions(setting, scheme, row)),
      options: valuesSource(
        setting,
        [...options.keys()].map(sym),
        "The values of the scheme's options.",
      ),
      imbalances: valuesSource(
        setting,
        conditions.map(imbalance),
        'Each is 0 if the row is consistent.',
      ),
    };
    const otherRow = row === scheme.row ? scheme.unequalRow : scheme.row;
    const facts = {
      name,
      order,
      uniform: uniformOrder !== undefined,
      defect,
      warnings: scheme.warnings?.filter((warning) => warning !== otherRow?.warning),
      extrapolate: scheme.extrapolate,
      driver,
      without: scheme.without,
      tableau: collocation && {
        nodes: collocation.nodes,
        stages: collocation.stages,
        weights: collocation.weights,
      },
      options: [...options.keys()],
      conditions: conditions.map((e) => printText(e)),
      poles: poles.map(({ at }) => at),
    };
    return { functions, data: { scheme: facts, iterate } };
  };
}
