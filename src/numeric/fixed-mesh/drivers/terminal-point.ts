/** Splits the domain at a terminal point tp*eps from the layer's end, with equal steps each side. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation, RowAt } from '../../equation.js';
import { largestSize } from '../../linear/vectors.js';
import { rough } from '../../wording.js';
import { checkSteps } from '../mesh/index.js';
import type { Direction } from '../mesh/modes.js';
import { meshOfPieces } from '../mesh/pieces.js';
import { solveRows } from '../three-point/solve-rows.js';
import type { Driver, DriverOptions, Nodes } from './driver.js';
import type { Junction } from './junctions.js';

const DEFAULT_TOLERANCE = 1e-10;
const SIGN_SAMPLES = 64;

/** The direction in which the layer decays, which is the sign of a. */
function directionOf({ a, from, to, shifted }: LinearEquation): Direction {
  if (shifted.length > 0) {
    throw new LayerfitError(
      'unsupported',
      'The terminal-point method takes shifts by Taylor reduction only. To take them as written, ' +
        'name no scheme.',
    );
  }
  const direction = a(from) > 0 ? 1 : -1;
  for (let k = 0; k <= SIGN_SAMPLES; k++) {
    const x = from + ((to - from) * k) / SIGN_SAMPLES;
    if (direction * a(x) > 0) continue;
    throw new LayerfitError(
      'unsupported',
      "The terminal-point method needs one boundary layer, so the coefficient of y' must keep one " +
        `sign and not vanish; it fails near x = ${rough(x, 3)}. Use central on a ` +
        'shishkin mesh, or name no scheme.',
    );
  }
  return direction;
}

function checkOptions(n: number, inner: number, { tp, tolerance }: DriverOptions): void {
  const refuse = (message: string): never => {
    throw new LayerfitError('invalid-option', message);
  };
  if (n < 2) refuse(`The terminal-point method needs n of at least 2, not ${n}.`);
  if (!Number.isInteger(inner) || inner < 1 || inner >= n) {
    refuse(`Option inner must be a whole number from 1 to n - 1 = ${n - 1}, not ${inner}.`);
  }
  for (const [name, value] of Object.entries({ tp, tolerance })) {
    if (value !== undefined && !(value > 0))
      refuse(`Option ${name} must be positive, not ${value}.`);
  }
}

/** The largest relative change from a split's inner nodes to every `stride`-th of another's. */
function profileChange(
  split: Nodes,
  other: Nodes,
  inner: number,
  stride: number,
  direction: Direction,
): number {
  const inward = ({ y }: Nodes, k: number): number => y[direction > 0 ? k : y.length - 1 - k];
  let change = 0;
  for (let k = 0; k <= inner; k++) {
    change = Math.max(change, Math.abs(inward(split, k) - inward(other, stride * k)));
  }
  return change && change / largestSize(other.y);
}

export const terminalPoint =
  (junction: Junction): Driver =>
  (equation, rowAt, n, options) => {
    const { eps, a, from, to } = equation;
    const { tp, inner = Math.floor(n / 2), tolerance = DEFAULT_TOLERANCE } = options;
    checkOptions(n, inner, options);
    const direction = directionOf(equation);
    const [end, length] = [direction > 0 ? from : to, to - from];

    function solveSplit(wanted: number, steps = inner): Nodes {
      const distance = Math.min(wanted, length / 2);
      const x = end + direction * distance;
      const [innerStep, outerStep] = [distance / steps, (length - distance) / (n - inner)];
      const split = { direction, x, distance, innerStep, outerStep };
      const pieces = [
        { from, to: x },
        { from: x, to },
      ];
      const counts = direction > 0 ? [steps, n - inner] : [n - inner, steps];
      const mesh = checkSteps(meshOfPieces(pieces, counts));
      const splitRow: RowAt = (node, before, after) =>
        node === x
          ? junction(equation, split, rowAt(x, outerStep, outerStep))
          : rowAt(node, before, after);
      return { x: mesh, y: solveRows(equation, splitRow, mesh) };
    }
    if (tp !== undefined) return solveSplit(tp * eps);

    // The paper's lower bound ln(1/eps)/|a|, in units that a rescaled equation leaves alone.
    const width = eps / Math.abs(a(end));
    let distance = width * Math.max(1, Math.log(length / width));
    let current = solveSplit(distance);
    for (; 2 * distance < length / 2; distance *= 2) {
      // With twice the steps too, all that differs from `current` is the terminal point.
      const reference = solveSplit(2 * distance, 2 * inner);
      const change = profileChange(current, reference, inner, 1, direction);
      if (change <= tolerance) return current;
      // The change has stopped shrinking if the longer inner step costs more than the move gains.
      const next = solveSplit(2 * distance);
      if (profileChange(next, reference, inner, 2, direction) >= change) return current;
      current = next;
    }
    return distance < length / 2 ? solveSplit(length / 2) : current;
  };
