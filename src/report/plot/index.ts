/** Plots as SVG: of one solution, and of a study. */
import { LayerfitError } from '../../../generator/errors.js';
import { isInfinite, type Problem } from '../../../generator/language/problem/problem.js';
import type { GeneralSolution } from '../../runtime/solution.js';
import type { FigureKind } from '../../study/plan/options.js';
import type { Findings } from '../../study/run.js';
import { convergenceFigure, uniformityFigure } from './convergence.js';
import { draw } from './draw.js';
import type { Figure } from './figure.js';
import { errorFigure, familyFigures, solutionFigure } from './profiles.js';
import { solutionCharts } from './solutions.js';

export function solutionPlot(
  solution: GeneralSolution,
  { variable, domain }: Problem,
): Promise<string> {
  const isCutOff = domain.some(isInfinite);
  const marksNodes = solution.errorEstimate === undefined;
  const charts = solution.unknowns.flatMap((unknown) => {
    const curve = solution.of(unknown);
    return solutionCharts([{ curve, marksNodes }], curve.layers, { variable, unknown, isCutOff });
  });
  return draw({
    caption: [`The solution of ${solution.reducedEquation ?? solution.equation}`],
    charts,
    legend: [{ label: [] }],
  });
}

type Maker = (findings: Findings) => Figure | Figure[] | undefined;

/** How each kind is made, and what a study must have for it. */
const KINDS: Readonly<Record<FigureKind, [make: Maker, needs: string]>> = {
  convergence: [convergenceFigure, 'an error'],
  uniformity: [uniformityFigure, 'a verdict, which takes --vary on the small parameter'],
  solution: [
    ({ plan }) => solutionFigure(plan),
    'a solution at the middle values of the varied parameters',
  ],
  error: [
    ({ plan }) => errorFigure(plan),
    'a true error at the middle values of the varied parameters',
  ],
  family: [
    ({ plan }) => familyFigures(plan),
    '--vary with two values or more at which the problem can be solved',
  ],
};

export const studyFigures = (findings: Findings, kind: FigureKind): Figure[] =>
  [KINDS[kind][0](findings) ?? []].flat();

export function studyPlot(findings: Findings, kind: FigureKind): Promise<string> {
  const [figure] = studyFigures(findings, kind);
  if (figure) return draw(figure);
  throw new LayerfitError('invalid-option', `the ${kind} figure needs ${KINDS[kind][1]}`);
}
