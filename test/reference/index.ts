/** The references by scheme id. */
import { elMistikawyWerle, scharfetterGummel } from './cell-functions.js';
import { central, fittedTwoRoots, hybrid, ilin, unequalIlin, upwind } from './classical.js';
import { sevenPoints } from './collocation.js';
import { hodie, numerov, sixthOrderCompact } from './compact.js';
import type { Options, RowFormula, UnequalRowFormula } from './equation.js';
import { galerkin, streamlineDiffusion } from './finite-elements.js';
import { fittedFourthOrder, stableFourthOrder, uniformFourthOrder } from './fourth-order.js';
import { fittedReaction, largeDelay, largeDelayAsPrinted } from './large-delay.js';
import type { DelayEquation } from './large-delay.js';
import { fittedPade, fittedPadeAsPrinted, pade, padeAsPrinted } from './pade.js';
import {
  extrapolated,
  onEqualSteps,
  onEvenNodes,
  onNodes,
  type MeshSolver,
  type Nodes,
} from './solve.js';
import { bSpline, bSplineRow, cubicSpline, mixedSpline, trigonometricSpline } from './splines.js';
import { fittedStableCentral, fittedStableCentralAsPrinted } from './stable-central.js';
import { terminalPoint, terminalPointAsPrinted } from './terminal-point.js';
import { vanVeldhuizen, vanVeldhuizenFitted } from './van-veldhuizen.js';

export const UNEQUAL_ROWS: Record<string, UnequalRowFormula> = {
  central,
  upwind,
  ilin: unequalIlin,
  'el-mistikawy-werle': elMistikawyWerle,
  'scharfetter-gummel': scharfetterGummel,
  hybrid,
  numerov,
  'cubic-spline': cubicSpline,
  hodie,
  galerkin,
  'streamline-diffusion': streamlineDiffusion,
  'upwind-richardson': upwind,
  'ilin-richardson': unequalIlin,
};

const withEqualSteps =
  (row: UnequalRowFormula): RowFormula =>
  (equation, x, h) =>
    row(equation, x, h, h);

const mapValues = <T, U>(record: Record<string, T>, change: (value: T) => U) =>
  Object.fromEntries(Object.entries(record).map(([id, value]) => [id, change(value)]));

export const ROWS: Record<string, RowFormula> = {
  ...mapValues(UNEQUAL_ROWS, withEqualSteps),
  ilin,
  'fitted-two-roots': fittedTwoRoots,
  'b-spline': bSplineRow,
  'sixth-order-compact': sixthOrderCompact,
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

const EXTRAPOLATED = {
  'upwind-richardson': extrapolated(onNodes(upwind)),
  'ilin-richardson': extrapolated(onNodes(unequalIlin)),
};

export const MESH_SOLVERS: Record<string, MeshSolver> = {
  ...mapValues(UNEQUAL_ROWS, onNodes),
  ...EXTRAPOLATED,
};

type Solver = (equation: DelayEquation, n: number, options?: Options) => Nodes;

export const SOLVERS: Record<string, Solver> = {
  ...mapValues(ROWS, onEqualSteps),
  ...mapValues(EXTRAPOLATED, onEvenNodes),
  'b-spline': bSpline,
  'compact-seventh-order': sevenPoints,
  'terminal-point': terminalPoint,
  'terminal-point-as-printed': terminalPointAsPrinted,
  'fitted-large-delay': largeDelay,
  'fitted-large-delay-as-printed': largeDelayAsPrinted,
};
