/** What a caller may ask of a study. The command line reads this without loading a solver. */
import type { Scheme } from '../../../generator/derive/declaration/scheme.js';
import type { Mesh, SolveOptions } from '../../model/options.js';
import type { MeshKind } from '../../numeric/fixed-mesh/mesh/rule.js';

export const REFERENCES = ['exact', 'adaptive', 'double-mesh'] as const;
export const FORMATS = ['table', 'csv', 'json', 'markdown', 'latex'] as const;
export const FIGURES = ['convergence', 'uniformity', 'solution', 'error', 'family'] as const;
export const DEFAULT_MESHES = '16..256';
export const DEFAULT_DIGITS = 4;

export type Format = (typeof FORMATS)[number];
export type FigureKind = (typeof FIGURES)[number];

/** Numbers, expressions and ranges, in an array or with commas between them. */
export type Values = number | string | readonly (number | string)[];

export interface StudyOptions extends Pick<SolveOptions, 'set' | 'options' | 'shifts'> {
  /** Ids of built-in schemes, or schemes from `layerfit/generator`. */
  scheme: string | Scheme | readonly (string | Scheme)[];
  /** Numbers of intervals, as a list or a range such as `'16..512'`. Default 16 to 256. */
  n?: Values;
  /** Values for parameters, as in `{ eps: '2^-4..2^-20', delta: [0, '0.5*eps'] }`. */
  vary?: Readonly<Record<string, Values>>;
  /** Each scheme is run on each mesh. Default `uniform`. `GeneralStudyOptions` has the other kinds. */
  mesh?: MeshKind | readonly MeshKind[];
  /** What errors are measured against. Default: `exact` if the problem has it, else `adaptive`. */
  reference?: (typeof REFERENCES)[number];
  /** False leaves out the verdicts on uniformity, and the extra solves that they take. */
  verdict?: boolean;
  /** Called after each step of the work. */
  onProgress?: (done: number, total: number) => void;
}

/** All that `study` takes. Programs read the fields of `StudyOptions`, so those never widen. */
export interface GeneralStudyOptions extends Omit<StudyOptions, 'mesh'> {
  /** Each scheme is run on each mesh. An array of numbers is one mesh. Default `uniform`. */
  mesh?: Mesh | readonly Mesh[];
}
