/** A scheme's row as straight-line code: level 0 is done once for a mesh, level 1 at each node. */
import { inliner } from '../../optimise/named-values.js';
import { buildProgram, countOperations } from '../../optimise/program.js';
import type { OperationCount, Program } from '../../optimise/program.js';
import { listOf, mapParts } from './parts.js';
import { FINE, STEP_AFTER, STEP_BEFORE, type Row } from './scheme.js';

export function rowProgram(row: Row, movingOptions: readonly string[] = []): Program {
  const moving = row.samples.filter(({ at }) => typeof at === 'number').map(({ symbol }) => symbol);
  const varying = new Set([...moving, ...movingOptions, STEP_BEFORE, STEP_AFTER, FINE]);
  const levelOf = (symbol: string): number => Number(varying.has(symbol));
  return buildProgram(listOf(row), { levelOf, level: 1, locals: row.locals });
}

export function costOf(row: Row): OperationCount {
  const { steps, outputs } = rowProgram(row);
  return countOperations([
    ...steps.filter(({ level }) => level > 0).map(({ value }) => value),
    ...outputs,
  ]);
}

/** The row with its local values written out, so that a problem's constants can fold through them. */
export const withoutLocals = (row: Row): Row => ({
  ...row,
  ...mapParts(row, inliner(row.locals)),
  locals: undefined,
});
