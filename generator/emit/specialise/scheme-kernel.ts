/**
 * A problem and a derived scheme to the source of one kernel:
 *
 *     problem -> an equation for each unknown -> linearisation -> standard form -> row, sweep and checks
 *
 * src/numeric/fixed-mesh/kernel.ts gives the type of the result.
 */
import { LayerfitError } from '../../errors.js';
import { call, div, isNumber, sum, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { substitute, termsOf } from '../../language/expression/traverse.js';
import type { Problem } from '../../language/problem/problem.js';
import { standardForm } from '../../language/problem/standard-form.js';
import { withoutLocals } from '../../derive/declaration/row-program.js';
import type { Row, Scheme } from '../../derive/declaration/scheme.js';
import { branchingSource } from '../../optimise/branching.js';
import { stableProblem } from './stable-problem.js';
import { Body, byUnknown } from './function-body.js';
import { equationSource } from './equation-source.js';
import { iterateSlots, linearised } from './linearise.js';
import { atNodeSource, frozenRowSource, inSetting, rowSource, shiftWeights } from './row-source.js';
import type { Setting } from './row-source.js';
import { optionValues, type GivenOptions } from './scheme-options.js';
import { checkKind, secondOrderEquations } from './scheme-scope.js';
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
  const { shifted } = setting.form;
  // A parabola over a transition point carries the slope of a layer far into the coarse cell.
  const byChords = scheme.order <= 2 && shifted.some(({ unknown }) => unknown !== undefined);
  if (shifted.length > 0 || setting.problem.unknowns.length > 1)
    functions.shiftWeights = listSource(
      shiftWeights(row, byChords),
      "The weights of a shifted term, or of another unknown, at a row's three nodes.",
    );
  // A sweep knows its nodes, but not the part of the mesh that each lies in.
  else if (setting.problem.linear && !scheme.driver && !row.switchesOnMesh)
    functions.sweep = sweepSource(rowSetting);
  return functions;
}

/** A fitted part is not called where its coefficient is 0. */
function fittedParts(row: Row, functions: Functions): Functions {
  const code = Object.values(functions)
    .flatMap(({ body }) => body)
    .join();
  const called = Object.entries(row.functions).filter(([name]) => code.includes(`${name}(`));
  return Object.fromEntries(called.map(([name, form]) => [name, branchingSource(form)]));
}

/** The functions of each equation, as those of the system. */
const joined = (parts: readonly Functions[]): Functions =>
  Object.fromEntries(
    Object.keys(parts[0]).map((name) => [name, byUnknown(parts.map((part) => part[name]))]),
  );

export type SchemeKernels = (mesh: MeshLabel, options: GivenOptions) => KernelSource;

/** Does the problem's algebra once. The result gives the kernel for a kind of mesh and some options. */
export function schemeKernels(typed: Problem, scheme: Scheme): SchemeKernels {
  const problem = stableProblem(typed);
  const equations = secondOrderEquations(problem, scheme.name);
  checkKind(problem, scheme);
  const iterate = problem.linear ? undefined : iterateSlots(problem, equations);
  const forms = equations.map((own) =>
    standardForm(problem, iterate ? linearised(problem, own, iterate) : own),
  );
  const unknowns = forms.length > 1 ? problem.unknowns.map(({ name }) => name) : undefined;
  const shared = joined(forms.map((form) => ({ equation: equationSource(problem, form) })));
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
    const settings = forms.map((form) => ({ problem, form, options }));
    const conditions = scheme.consistency.filter((e) => !isNumber(substitute(e, options), 0));
    const { name, order, defect, driver, collocation, uniformOrder, poles } = scheme;
    const rows = row && joined(settings.map((setting) => rowFunctions(setting, scheme, row)));
    const values = settings.map((setting) => ({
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
    }));
    const functions = {
      ...shared,
      ...(row && rows && { ...rows, ...fittedParts(row, rows) }),
      ...joined(values),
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
    return { functions, data: { scheme: facts, ...(unknowns && { unknowns }), iterate } };
  };
}
