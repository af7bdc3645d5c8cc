import type { Expr } from '../../language/expression/expr.js';
import type { Context } from '../context/context.js';
import type { Row } from '../declaration/scheme.js';
export const cheapestRow = (row: Row, _o: ReadonlyMap<string, Expr>, _c: Context): Row => row;
