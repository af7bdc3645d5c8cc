/** What a study finds. It is plain data, and is what `study --format json` prints. */
import type { ErrorCode } from '../../generator/errors.js';

/** A figure on one mesh, in a line of figures on finer and finer meshes. */
export interface Measurement {
  /** The number of intervals. */
  readonly n: number;
  /** The largest error at the nodes, or the double-mesh figure, of any unknown. Null if there is none. */
  readonly error: number | null;
  /** The observed order from this mesh to the next. Null beside a failure or noise. */
  readonly order: number | null;
  /** True if the figure is no larger than rounding, or than the error of the reference. */
  readonly noise: boolean;
  /** In a double-mesh study: the true error, if a reference solution could be had. */
  readonly trueError?: number | null;
  /** In a double-mesh study: true if the figure is far from the true error. */
  readonly misleading?: boolean;
}

/** One scheme on one mesh at one set of parameter values. */
export interface StudyRow extends Measurement {
  readonly scheme: string;
  /** The name of the mesh. An array of nodes is called `given`. */
  readonly mesh: string;
  /** The values of the parameters that were set or varied. */
  readonly set: Readonly<Record<string, number>>;
  /** Only for a system: each unknown's own figures, by its name. */
  readonly unknowns?: Readonly<Record<string, Omit<Measurement, 'n'>>>;
  /** What gave the true solution. */
  readonly reference: 'exact' | 'adaptive' | null;
  /**
   * If the scheme discretises the Taylor-reduced equation: the largest difference between its
   * solution and that of the equation as written, or null if either could not be solved.
   */
  readonly gap?: number | null;
  readonly warnings: readonly string[];
  readonly failure?: { readonly code: ErrorCode; readonly message: string };
}

/** The largest figure on one mesh, over the values of the perturbation parameter. */
export interface Maximum extends Measurement {
  /** True if failed cells are left out of it. */
  readonly partial: boolean;
}

/** True errors at one value of the perturbation parameter, on each mesh of a scan. */
export interface ScanPoint {
  readonly value: number;
  /** Null where the scheme failed. */
  readonly errors: readonly (number | null)[];
}

export interface Verdict {
  /** Null if the evidence does not decide. */
  readonly uniform: boolean | null;
  /** The observed order of the largest error, if the scheme looks uniform. */
  readonly order: number | null;
  /** The verdict and its grounds, in plain sentences. */
  readonly text: string;
  /** The evidence: a finer and wider sweep of the parameter than the table's. */
  readonly scan: { readonly n: readonly number[]; readonly points: readonly ScanPoint[] };
}

/** How one scheme fares over the perturbation parameter, the other parameters being fixed. */
export interface Uniformity {
  readonly scheme: string;
  readonly mesh: string;
  /** The name of the perturbation parameter. */
  readonly parameter: string;
  /** The other varied parameters, as they were given. */
  readonly at: Readonly<Record<string, string>>;
  readonly maxima: readonly Maximum[];
  readonly verdict?: Verdict;
}

export interface Study {
  /** The equation as it was understood. Those of a system are joined by `; `. */
  readonly equation: string;
  /** What `error` holds. */
  readonly measure: 'max-error' | 'double-mesh';
  /** By scheme, then kind of mesh, then parameter values, then n. */
  readonly rows: readonly StudyRow[];
  /** Empty unless a parameter that makes the layers thin was varied. */
  readonly uniformity: readonly Uniformity[];
  /** What a reader of the figures must know, with the solvers' warnings summed up. */
  readonly warnings: readonly string[];
}
