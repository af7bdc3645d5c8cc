import { sym, type Expr } from '../expression/expr.js';
import { substitute } from '../expression/traverse.js';
import { readingSymbol, unknownSymbol, type Condition } from './problem.js';

/** The sides of a condition at one end, with the unknowns in place of their values there. */
export function sidesAtEnd({ sides, readings }: Condition): [Expr, Expr] {
  const terms = new Map<string, Expr>();
  readings.forEach((reading, i) => {
    if (reading.kind === 'value')
      terms.set(readingSymbol(i), sym(unknownSymbol(reading.order, undefined, reading.unknown)));
  });
  return [substitute(sides[0], terms), substitute(sides[1], terms)];
}
