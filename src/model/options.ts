/** What a caller may ask of a solve, and the refusal of anything else. */
import { isRecord } from '../../generator/language/input/record.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import type { MeshDeclaration } from '../../generator/language/mesh/schema.js';
import type { MeshName, Nodes } from '../runtime/mesh-option.js';
import type { MeshKind } from '../numeric/fixed-mesh/mesh/rule.js';
import type { NumericSolution } from '../numeric/solution.js';
import {
  checkChoice,
  checkIntervals,
  checkKeys,
  checkTolerance,
  DEFAULT_INTERVALS,
  isSolution,
  refuse,
} from '../runtime/option-checks.js';

export { DEFAULT_INTERVALS, DEFAULT_TOLERANCE } from '../runtime/option-checks.js';

export const ADAPTIVE = 'adaptive';
export const SHIFT_MODES = ['exact', 'taylor'] as const;

export type Mesh = MeshName | MeshDeclaration | Nodes;
export type Shifts = (typeof SHIFT_MODES)[number];

export interface SolveOptions {
  /** The largest error allowed, relative to the largest |y|. For the adaptive solver; default 1e-8. */
  tol?: number;
  /** Values for parameters: numbers, or expressions in the other parameters. */
  set?: Readonly<Record<string, number | string>>;
  /** The id of a built-in scheme, or a scheme from `layerfit/generator`. Default: adaptive. */
  scheme?: string | Scheme;
  /** The number of mesh intervals of a named scheme. Default 128, or that of given nodes. */
  n?: number;
  /** The mesh of a named scheme. Default `uniform`. `GeneralSolveOptions` has the other kinds. */
  mesh?: MeshKind;
  /** A named scheme's own options, such as `{ alpha: '1/12' }`. */
  options?: Readonly<Record<string, number | string>>;
  /** Take shifted terms as written, or reduce them by a first-order Taylor expansion. */
  shifts?: Shifts;
  /** Where a nonlinear iteration starts: an expression, or an earlier solution. */
  guess?: string | number | NumericSolution;
}

/** All that `solve` takes. Programs read the fields of `SolveOptions`, so those never widen. */
export interface GeneralSolveOptions extends Omit<SolveOptions, 'mesh'> {
  /** The mesh of a named scheme: a name, a declaration or the nodes. Default `uniform`. */
  mesh?: Mesh;
}

const KEYS = ['tol', 'set', 'scheme', 'n', 'mesh', 'options', 'shifts', 'guess'];

function checkAdaptive({ tol, n, mesh, options }: GeneralSolveOptions): void {
  const hasOptions = options !== undefined && Object.keys(options).length > 0;
  const stray = n !== undefined ? 'n' : mesh !== undefined ? 'mesh' : hasOptions ? 'options' : '';
  if (stray) {
    refuse(
      `the adaptive solver chooses its own mesh and takes no ${stray}: name a scheme, or give tol instead`,
    );
  }
  checkTolerance(tol);
}

function checkNamed({ scheme, tol, n = DEFAULT_INTERVALS }: GeneralSolveOptions): void {
  if (typeof scheme !== 'string' && !(isRecord(scheme) && Array.isArray(scheme.poles)))
    refuse(
      'scheme is the id of a built-in scheme, or what deriveScheme from layerfit/generator returns',
    );
  if (tol !== undefined)
    refuse(
      'a named scheme solves on n intervals and cannot promise a tolerance: drop tol, or the scheme',
    );
  checkIntervals(n);
}

export const isAdaptive = (scheme: SolveOptions['scheme']): scheme is undefined | typeof ADAPTIVE =>
  scheme === undefined || scheme === ADAPTIVE;

/** Written by hand, since a schema library would take longer than a warm solve. `meshRuleOf` checks the mesh. */
export function checkOptions(given: GeneralSolveOptions): void {
  checkKeys(given, KEYS);
  const { scheme, shifts, options, guess } = given;
  checkChoice('shifts', shifts, SHIFT_MODES);
  if (options !== undefined && !isRecord(options))
    refuse("options takes names and values, as in { alpha: '1/12' }");
  if (
    guess !== undefined &&
    typeof guess !== 'string' &&
    !Number.isFinite(guess) &&
    !isSolution(guess)
  )
    refuse('guess is an expression, a number or an earlier solution');
  (isAdaptive(scheme) ? checkAdaptive : checkNamed)(given);
}
