/** Warnings for a named scheme on a given mesh: the cause, the size of the error, and a remedy. */
import { shareOfSize, rough } from '../../wording.js';
import { flanksOf, type Flank } from '../mesh/layers.js';
import { advice } from './advice.js';
import type { Comparison } from './check/compare.js';
import { diagnose } from './diagnose.js';
import { featureWarning } from './features.js';
import { resonance, taylorWarning, turningPointWarning } from './problem.js';
import type { Solve } from './solve.js';

function errorSentence(solve: Solve, { verdict, share, x, check }: Comparison): string[] {
  if (verdict === 'beyond') {
    return [`By an independent check, the error near x = ${rough(x, 3)} is ${shareOfSize(share)}.`];
  }
  // A check that is coarser than the scheme's mesh, or broke down on shifts, is no evidence.
  const isEvidence = Number.isFinite(check.size)
    ? check.mesh.length >= solve.x.length
    : solve.equation.shifted.length === 0;
  if (verdict === 'within' || !isEvidence) return [];
  return [
    'An independent check could not confirm this solution: the problem is ill-conditioned, or ' +
      'varies too fast for the mesh.',
  ];
}

function methodWarning(solve: Solve, flanks: readonly Flank[]): string | undefined {
  const diagnosis = diagnose(solve, flanks);
  const { causes, error } = diagnosis;
  const faults = [...causes, ...errorSentence(solve, error)];
  if (faults.length === 0) return undefined;
  const magnified = error.verdict === 'within' ? undefined : resonance(solve.equation, error.check);
  return [...faults, magnified ?? [], advice(solve, flanks, diagnosis)].flat().join(' ');
}

export function solveWarnings(solve: Solve): string[] {
  const { equation, written } = solve;
  const flanks = flanksOf(equation);
  return [
    turningPointWarning(equation) ?? methodWarning(solve, flanks) ?? featureWarning(solve),
    written && taylorWarning(equation, written, flanks),
  ].filter((warning) => warning !== undefined);
}
