/** The references by scheme id. */
import { central, ilin, upwind } from './classical.js';
import { sevenPoints } from './collocation.js';
import type { Options, RowFormula, UnequalRowFormula } from './equation.js';
import { fittedFourthOrder, stableFourthOrder, uniformFourthOrder } from './fourth-order.js';
import { fittedReaction, largeDelay, largeDelayAsPrinted } from './large-delay.js';
import type { DelayEquation } from './large-delay.js';
import { fittedPade, fittedPadeAsPrinted, pade, padeAsPrinted } from './pade.js';
import { onEqualSteps, type Nodes } from './solve.js';
import { mixedSpline, trigonometricSpline } from './splines.js';
import { fittedStableCentral, fittedStableCentralAsPrinted } from './stable-central.js';
import { terminalPoint, terminalPointAsPrinted } from './terminal-point.js';
import { vanVeldhuizen, vanVeldhuizenFitted } from './van-veldhuizen.js';

export const UNEQUAL_ROWS: Record<string, UnequalRowFormula> = { central, upwind };

export const ROWS: Record<string, RowFormula> = {
  central: (equation, x, h) => central(equation, x, h, h),
  upwind: (equation, x, h) => upwind(equation, x, h, h),
  ilin,
  'stable-fourth-order': stableFourthOrder,
  'fitted-fourth-order': fittedFourthOrder,
  'uniform-fourth-order': uniformFourthOrder,
  'mixed-spline': mixedSpline,
  'trigonometric-spline': trigonometricSpline,
  'van-veldhuizen': vanVeldhuizen,
  'van-veldhuizen-fitted': vanVeldhuizenFitted,
  'pade-fourth-order': pade,
  'pade-fourth-order-as-printed': padeAsPrinted,
  'fitted-pade': fittedPade,
  'fitted-pade-as-printed': fittedPadeAsPrinted,
  'fitted-stable-central': fittedStableCentral,
  'fitted-stable-central-as-printed': fittedStableCentralAsPrinted,
  'terminal-point': stableFourthOrder,
  'terminal-point-as-printed': stableFourthOrder,
  'fitted-large-delay': fittedReaction,
  'fitted-large-delay-as-printed': fittedReaction,
};

type Solver = (equation: DelayEquation, n: number, options?: Options) => Nodes;

export const SOLVERS: Record<string, Solver> = {
  ...Object.fromEntries(Object.entries(ROWS).map(([id, row]) => [id, onEqualSteps(row)])),
  'compact-seventh-order': sevenPoints,
  'terminal-point': terminalPoint,
  'terminal-point-as-printed': terminalPointAsPrinted,
  'fitted-large-delay': largeDelay,
  'fitted-large-delay-as-printed': largeDelayAsPrinted,
};
