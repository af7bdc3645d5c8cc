/** A derivation as plain data, with each formula in text and in LaTeX. */
import { printText } from '../../../generator/language/expression/print-text.js';
import type { Derivation, Formula } from '../../../generator/derive/declaration/derivation.js';
import { maths } from '../../document/display.js';

function formulaData({ left, right, remark, approximate }: Formula): object {
  const [before, after] = [maths(left), maths(right)];
  return {
    left: before.text,
    right: after.text,
    latex: `${before.latex} ${approximate ? '\\approx' : '='} ${after.latex}`,
    remark,
    approximate,
  };
}

export function explanationData(derivation: Derivation): object {
  const { scheme, steps, cost, costBefore, findings } = derivation;
  const { name, summary, source, order, uniformOrder, fittedTo, range, defect, shifts } = scheme;
  return {
    ...{ name, summary, source, order, uniformOrder, fittedTo, range, defect, shifts },
    options: scheme.options.map((option) => ({
      ...option,
      default: option.default && printText(option.default),
    })),
    poles: scheme.poles.map(({ argument, at }) => ({ argument: printText(argument), at })),
    steps: steps.map((step) => ({ ...step, formulas: step.formulas.map(formulaData) })),
    collocation: scheme.collocation,
    extrapolate: scheme.extrapolate,
    warnings: scheme.warnings,
    findings,
    monotone: scheme.monotone,
    cost,
    costBefore,
  };
}
