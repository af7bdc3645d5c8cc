/** Warnings for a named scheme on a given mesh: the cause, the size of the error, and a remedy. */
import { flanksOf } from '../mesh/layers.js';
import { advice } from './advice.js';
import type { Comparison } from './check/compare.js';
import { diagnose } from './diagnose.js';
import { resonanceWarning, taylorWarning } from './problem.js';
import type { Solve } from './solve.js';
import { brief, shareOfSize } from './wording.js';

function errorSentence(solve: Solve, { verdict, share, x, check }: Comparison): string[] {
  if (verdict === 'beyond') {
    return [`By an independent check, the error near x = ${brief(x)} is ${shareOfSize(share)}.`];
  }
  // A check that is coarser than the scheme's mesh, or broke down on shifts, is no evidence.
  const isEvidence = Number.isFinite(check.size) || solve.equation.shifted.length === 0;
  if (verdict === 'within' || check.mesh.length < solve.x.length || !isEvidence) return [];
  return [
    'An independent check could not confirm this solution: the problem is ill-conditioned, or ' +
      'varies too fast for the mesh.',
  ];
}

export function solveWarnings(solve: Solve): string[] {
  const { equation, written } = solve;
  const flanks = flanksOf(equation);
  const diagnosis = diagnose(solve, flanks);
  const faults = [...diagnosis.causes, ...errorSentence(solve, diagnosis.error)];
  return [
    faults.length > 0 ? [...faults, advice(solve, flanks, diagnosis)].join(' ') : undefined,
    resonanceWarning(equation, diagnosis.error.check),
    written && taylorWarning(equation, written, flanks),
  ].filter((warning) => warning !== undefined);
}
