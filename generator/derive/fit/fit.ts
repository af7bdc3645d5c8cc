/** The factors or weights that make a row exact on some functions. */
import { atPath } from '../../errors.js';
import { div, isNumber, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { dependsOn, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { Argument, operandsIn, Z } from '../algebra/argument.js';
import { Atoms, tidy } from '../algebra/atoms.js';
import { allVanish, Exponentials, related } from '../algebra/exponentials.js';
import { familiar } from '../algebra/hyperbolic-form.js';
import { Ratio } from '../algebra/ratio.js';
import { solveLinear, SYSTEM_CHECK, valueOf, type Faults } from '../cas/linear-system.js';
import type { Solution } from '../cas/linear-system.js';
import { SOLUTION_CHECK } from '../cas/solve.js';
import type { Context, Reader } from '../context/context.js';
import { FACTOR_TITLE, FACTORS_TITLE, type Formula } from '../declaration/derivation.js';
import { mapParts, rowFormulas, type Parts } from '../declaration/parts.js';
import { isCoefficient, mapPoints, samplesOf, valueAt } from '../declaration/symbols.js';
import { listed, refuseAt } from '../declaration/vocabulary.js';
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

/** A factor's value, and the same as a function of `Z` if it has one argument. */
interface Factor {
  readonly name: string;
  readonly value: Expr;
  readonly form?: Expr;
  readonly argument?: Expr;
}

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
    notLinear: (unknown) => refuseAt(['fit'], `the equation for ${unknown} is not linear in it`),
    undetermined: (open) =>
      refuseAt(
        ['fit'],
        isLayer && factors.length === 1
          ? `${names} drops out of the frozen row on this function, so it cannot be fitted`
          : `these functions do not fix ${open.join(', ')}: the row is exact on too many of them whatever the factors are, so add a function or drop a factor`,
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

/** In the coth form that papers print, if its functions have one argument. */
function inClosedForm(atoms: Atoms, name: string, solved: Ratio): Factor {
  const value = atoms.toExpr(solved);
  const argument =
    new Exponentials(atoms, [value]).arguments.length < 2 && Argument.in(atoms, value);
  if (!argument) return { name, value };
  const { form, scale } = familiar(atoms, argument.express(solved));
  const z = atoms.toExpr(argument.value.mul(Ratio.constant(scale)));
  return { name, value: substitute(form, new Map([[Z, z]])), form, argument: z };
}

/**
 * Weights that are long quotients in the coefficients: those solved together share their determinant,
 * and the others are given in terms of them.
 */
function inChainedForm(atoms: Atoms, solution: Solution, { definitions }: Context): Factor[] {
  const determinant = definitions.abbreviate('d', atoms.toExpr(solution.determinant));
  const coupled = solution.coupled.map((name, k) => ({
    name,
    value: div(atoms.toExpr(solution.numerators[k]), determinant),
  }));
  const others = [...solution.eliminated].map(([name, value]) => ({
    name,
    value: atoms.toExpr(value),
  }));
  return [...coupled, ...others];
}

function placed({ name, value, form, argument }: Factor, { at = 'node' }: Fit): Factor {
  const move = (e: Expr): Expr =>
    mapPoints(e, (p) =>
      at !== 'node' && isCoefficient(p.name) ? valueAt(p.name, 0, at) : undefined,
    );
  return {
    name,
    value: move(value),
    form: form && move(form),
    argument: argument && move(argument),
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

/** One z serves all the factors if they share it; otherwise each is shown written out. */
function factorFormulas(factors: readonly Factor[]): Formula[] {
  const given = factors.flatMap(({ argument }) => argument ?? []);
  const isShared = new Set(given.map((e) => printText(e))).size === 1;
  return [
    ...(isShared ? [{ left: sym(Z), right: given[0] }] : []),
    ...factors.map(({ name, value, form }) => ({
      left: sym(name),
      right: (isShared && form) || value,
    })),
  ];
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
  const { determinant, coupled } = answer.value;
  const isChained =
    coupled.length > 1 &&
    !operandsIn(...residuals).length &&
    samplesOf(atoms.toExpr(determinant)).length > 0;
  const solved = isChained
    ? inChainedForm(atoms, answer.value, context)
    : names.map((name) => inClosedForm(atoms, name, valueOf(Ratio.symbol(name), answer.value)));
  if (isLayer && isNumber(solved[0].value, 0))
    refuseAt(
      FUNCTIONS_PATH,
      `this would make ${names[0]} 0; in a fit, a and b are 0 unless the function names them`,
    );
  const valuesOf = (factors: Factor[]): Map<string, Expr> =>
    new Map(factors.map(({ name, value }) => [name, value]));
  const isRewritten = solved.some(({ form }) => form);
  if (
    isRewritten &&
    !allVanish(
      atoms,
      residuals.map((e) => substitute(e, valuesOf(solved))),
    )
  )
    faultsOf(names, isLayer).contradictory();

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
    formulas: [
      ...factorFormulas(factors),
      ...(isChained
        ? [
            {
              left: definitions.abbreviate('d', atoms.toExpr(determinant)),
              right: atoms.toExpr(determinant),
            },
          ]
        : []),
    ],
  });
  for (const { name, form } of factors) if (form) noteLimits(notebook, name, form);

  // A factor with exponentials is put in, so that what cancels in it is made safe with its row.
  const values = new Map(
    factors.map(({ name, value }, k) => {
      const keepsName = isChained ? k < coupled.length : !operandsIn(value).length;
      return [name, keepsName ? definitions.keep(name, value, isChained) : value];
    }),
  );
  const put = (part: Expr): Expr =>
    isChained ? tidy(substitute(part, values)) : substitute(part, values);
  const isSingle = names.length === 1 && !isVarying && !context.switches.conditions.size;
  return {
    put: (open) => mapParts(open, put),
    factor: isSingle ? definitions.inlined(factors[0].value) : undefined,
    functions: stated.map((e) => printText(e)).join(', '),
  };
}
