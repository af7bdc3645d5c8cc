/** A scheme's row as straight-line code: level 0 is done once for a mesh, level 1 at each node. */
import { listOf } from './parts.js';
import { STEP_AFTER, STEP_BEFORE, type Row } from './scheme.js';
import { buildProgram, countOperations } from '../../optimise/program.js';
import type { OperationCount, Program } from '../../optimise/program.js';

export function rowProgram(row: Row, movingOptions: readonly string[] = []): Program {
  const moving = row.samples.filter(({ at }) => typeof at === 'number').map(({ symbol }) => symbol);
  const varying = new Set([...moving, ...movingOptions, STEP_BEFORE, STEP_AFTER]);
  return buildProgram(listOf(row), { levelOf: (symbol) => Number(varying.has(symbol)), level: 1 });
}

export function costOf(row: Row): OperationCount {
  const { steps, outputs } = rowProgram(row);
  return countOperations([
    ...steps.filter(({ level }) => level > 0).map(({ value }) => value),
    ...outputs,
  ]);
}
