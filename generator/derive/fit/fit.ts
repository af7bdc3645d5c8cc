/** The factors or weights that make a row exact on some functions. */
import { atPath, LayerfitError } from '../../errors.js';
import { isNumber, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { dependsOn, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { allVanish, related } from '../algebra/exponentials.js';
import { solveLinear, SYSTEM_CHECK, type Faults } from '../cas/linear-system.js';
import { SOLUTION_CHECK } from '../cas/solve.js';
import type { Context, Reader } from '../context/context.js';
import { FACTOR_TITLE, FACTORS_TITLE } from '../declaration/derivation.js';
import { rowFormulas, type Parts } from '../declaration/parts.js';
import { listed, refuseAt } from '../declaration/vocabulary.js';
import { defineFactors, factorFormulas, factorsOf, placed, valuesOf } from './factors.js';
import { FittedRow, type Fit } from './fitted-row.js';
import { FUNCTIONS_PATH, holdsExponential, layerFunction, PROOF_NODES } from './layer-function.js';
import { noteLimits } from './limits.js';

export interface Fitted {
  /** Puts each factor into the row, but for those that are defined under their own names. */
  put(parts: Parts): Parts;
  /** The factor, where there is one and it is a function of a, b, eps and h. */
  readonly factor?: Expr;
  readonly functions: string;
}

const MOST_FUNCTIONS = 8;

function statedFunctions(fit: Fit, reader: Reader, { vocabulary }: Context): Expr[] {
  const given = fit['exact-on'] ?? refuseAt(['fit'], 'a fit needs the key "exact-on"');
  const texts = listed(given);
  if (!texts.length || texts.length > MOST_FUNCTIONS)
    refuseAt(FUNCTIONS_PATH, `give 1 to ${MOST_FUNCTIONS} functions`);
  return texts.map((text, k) => {
    const path = [...FUNCTIONS_PATH, ...(typeof given === 'string' ? [] : [k])];
    const e = atPath(path, () => reader.read(vocabulary.functionOfX(text, path)));
    if ([...symbolsOf(e)].some((s) => reader.isOperand(s) || vocabulary.factors.includes(s)))
      refuseAt(path, 'a function to fit cannot hold y, f or a factor');
    return e;
  });
}

function faultsOf(factors: readonly string[], isLayer: boolean): Faults {
  const names = factors.join(', ');
  return {
    notLinear: (unknown) =>
      refuseAt(
        ['fit'],
        factors.length > 1
          ? `the row must be linear in the factors together, but has ${unknown} in a product of factors, a power, a divisor or a function`
          : `the equation for ${unknown} is not linear in it`,
      ),
    undetermined: (open) =>
      refuseAt(
        ['fit'],
        isLayer && factors.length === 1
          ? `${names} drops out of the frozen row on this function, so it cannot be fitted`
          : `these functions do not fix ${open.join(', ')}: they give too few conditions, and one on which the row is exact anyway gives none; add a function or drop a factor`,
      ),
    contradictory: () =>
      refuseAt(
        FUNCTIONS_PATH,
        isLayer
          ? `no ${names} makes the row exact on this function at every node`
          : `no values of ${names} make the row exact on all of these; add a factor or drop a function`,
      ),
  };
}

function noteConditions(
  row: FittedRow,
  stated: Expr[],
  absent: string[],
  fit: Fit,
  context: Context,
): void {
  const held = [...absent.map((name) => [name, 0]), ...Object.entries(fit.with ?? {})];
  const values = held.length ? `, and ${held.map((pair) => pair.join(' = ')).join(', ')}` : '';
  const isVarying = fit.coefficients === 'varying';
  const demand = absent.length
    ? 'the layer function is to solve the row'
    : 'the row is to be exact on each of these functions of x, the distance from the node, with the f that the equation gives for it';
  context.notebook.note({
    kind: 'fit',
    title: isVarying ? 'The conditions of the fit' : 'The frozen row',
    text: `With ${isVarying ? 'the coefficients as they vary' : 'constant coefficients'}${values}, ${demand}.`,
    by: 'layerfit',
    formulas: [
      ...stated.map((right) => ({ left: sym('y'), right })),
      ...(isVarying ? [] : rowFormulas(row.parts, context.unequal, true)),
    ],
  });
}

export function fitFactors(parts: Parts, fit: Fit, reader: Reader, context: Context): Fitted {
  const { vocabulary, notebook, definitions } = context;
  const names = vocabulary.factors;
  const isVarying = fit.coefficients === 'varying';
  if (isVarying && (fit.at ?? 'node') !== 'node')
    refuseAt(['fit', 'at'], 'with varying coefficients the factors are taken at the node');
  const stated = statedFunctions(fit, reader, context);
  const isLayer = typeof fit['exact-on'] === 'string' && !isVarying && holdsExponential(stated[0]);
  const functions = isLayer ? [atPath(FUNCTIONS_PATH, () => layerFunction(stated[0]))] : stated;
  const whole = definitions.inlined(functions[0]);
  const absent = isLayer ? ['a', 'b', 'f'].filter((name) => !dependsOn(whole, name)) : [];
  const row = new FittedRow(parts, functions, absent, fit, context);
  const residuals = row.functions.flatMap((solution) =>
    (isLayer ? PROOF_NODES : [0]).map((node) => row.residualOn(solution, node)),
  );

  const atoms = new Atoms();
  const answer = solveLinear(atoms, related(atoms, residuals), names, faultsOf(names, isLayer));
  const [solved, abbreviations] = definitions.recording(() =>
    factorsOf(atoms, answer.value, context),
  );
  if (isLayer && isNumber(solved[0].value, 0))
    refuseAt(
      FUNCTIONS_PATH,
      `this would make ${names[0]} 0; in a fit, a and b are 0 unless the function names them`,
    );
  const isRewritten = solved.some(({ form }) => form);
  // Twice, since a weight may be given in terms of others.
  const putBack = (e: Expr): Expr => substitute(substitute(e, valuesOf(solved)), valuesOf(solved));
  if (isRewritten && !allVanish(atoms, residuals.map(putBack)))
    throw new LayerfitError('algebra-check', 'the coth form of a factor failed its exact check');

  const factors = solved.map((factor) => placed(factor, fit));
  noteConditions(row, stated, absent, fit, context);
  notebook.note({
    kind: 'fit',
    title: names.length > 1 ? FACTORS_TITLE : FACTOR_TITLE,
    text: `The ${isVarying ? 'conditions are' : 'frozen row is'} solved for ${names.join(', ')}, which ${names.length > 1 ? 'are' : 'is'} then taken at ${(fit.at ?? 'node') === 'node' ? 'each node' : `the ${fit.at} end of the domain`}.`,
    by: answer.by,
    ownPart: isRewritten ? 'finds the form that is shown' : undefined,
    check: isLayer
      ? `${SOLUTION_CHECK}; in the form shown, it makes the frozen row exact at every node`
      : SYSTEM_CHECK,
    formulas: [...factorFormulas(factors), ...abbreviations],
  });
  for (const { name, form } of factors) if (form) noteLimits(notebook, name, form);

  const isSingle = names.length === 1 && !isVarying && !context.switches.conditions.size;
  return {
    put: defineFactors(factors, context),
    factor: isSingle ? definitions.inlined(factors[0].value) : undefined,
    functions: stated.map((e) => printText(e)).join(', '),
  };
}
