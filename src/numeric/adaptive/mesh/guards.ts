import type { Enclosure, Guard, Program } from '../problem/kernel.js';

/** `enclose` turns each program of the guards into interval arithmetic. */
export const enclosedGuards = (
  guards: readonly Guard[],
  enclose: (program: Program) => Enclosure,
): Guard<Enclosure>[] =>
  guards.map(({ kind, region, argument, slope, measure }) => ({
    kind,
    region,
    argument: { ...argument, program: enclose(argument.program) },
    slope: slope && { ...slope, program: enclose(slope.program) },
    measure: enclose(measure),
  }));
