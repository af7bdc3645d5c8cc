/** The papers' tables, as kept in test/data/papers. */
import { readdirSync, readFileSync } from 'node:fs';
import type { Problem } from '../src/index.js';

export const STATUSES = ['reproduced', 'roundoff', 'misprint', 'not-reproduced'] as const;

export interface Cell {
  readonly table: string;
  readonly problem: string;
  readonly scheme: string;
  readonly set: Readonly<Record<string, number>>;
  readonly n: number;
  /** The scheme's options, and `compare`, which narrows a double-mesh figure to one node. */
  readonly options?: Readonly<Record<string, number | string>>;
  readonly measure: 'max-error' | 'double-mesh' | 'value';
  readonly x?: number;
  /** As the paper has it, so that the place of its last digit is known. */
  readonly printed: string;
  /** From the method's corrected formulas, by a program independent of this one. */
  readonly recomputed: number;
  readonly status: (typeof STATUSES)[number];
}

export interface Paper {
  readonly name: string;
  readonly source: string;
  readonly problems: Readonly<Record<string, Problem>>;
  readonly cells: readonly Cell[];
}

const FOLDER = new URL('../test/data/papers/', import.meta.url);

export const readPapers = (): Paper[] =>
  readdirSync(FOLDER)
    .sort()
    .map((file) => ({
      name: file.replace(/\.json$/, ''),
      ...JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8')),
    }));
