import type { SciPy } from './scipy.js';
import type { Table } from './table.js';

export interface Setting {
  /** U, in seconds. */
  readonly unit: number;
  readonly scipy?: SciPy;
  /** True to list every case. */
  readonly verbose: boolean;
}

export interface Results {
  /** Rows for the table of targets: the work, then the cells of `againstTarget`. */
  readonly targets?: readonly string[][];
  readonly tables?: readonly Table[];
  readonly plot?: string;
}

export type Section = (setting: Setting) => Results | Promise<Results>;
