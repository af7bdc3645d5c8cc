/** What a row reads of the function w: its jumps at the node, and its values in the two cells. */
import { LayerfitError } from '../../errors.js';
import { add, call, mul, num, sub, sym, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { rewrite, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { related } from '../algebra/exponentials.js';
import type { Answer } from '../cas/nerdamer.js';
import { abbreviated } from '../context/abbreviate.js';
import type { Context, Reader } from '../context/context.js';
import { STEP } from '../declaration/scheme.js';
import { mapPoints, pointOf, stepTowards, symbolAt } from '../declaration/symbols.js';
import { UNKNOWN, valueAt, type Point } from '../declaration/symbols.js';
import { CELL_FUNCTION, JUMP, refuseAt } from '../declaration/vocabulary.js';
import { atPoint, CELL_CHECK, cellFunction, CELLS, LINEAR } from './cell-function.js';
import { nthDerivative } from './cell-function.js';

/** Marks an expression that is taken in one cell, until the other names in it are known. */
const IN_CELL = '@cell';

const cellOn = (side: Rational): Rational => CELLS[Number(side.sign > 0)];

/** The function that takes the nodal values in a cell. It is linear unless "cell" is given. */
export function trialFunction(cell: Rational, reader: Reader, context: Context): Answer<Expr> {
  const y = sym(UNKNOWN);
  // In terms of the slope, so that what a constant y leaves cancels exactly.
  const rise = mul(sym(stepTowards(cell, context.unequal)), reader.slopeOver(cell));
  const values = cell.sign > 0 ? [y, add(y, rise)] : [sub(y, rise), y];
  const stated = context.declaration.cell ?? LINEAR;
  context.used.add('cell');
  return cellFunction(
    { name: CELL_FUNCTION, stated, path: ['cell'], cell, values },
    reader,
    context,
  );
}

/** An expression of one cell in its simplest terms, with a name for each long factor of y and f. */
export function cellValue(e: Expr, cell: Rational, reader: Reader, context: Context): Expr {
  const atoms = new Atoms();
  const form = { isOperand: reader.isOperand, cell, slope: reader.slopeOver(cell) };
  return abbreviated(atoms, related(atoms, [e])[0], form, context);
}

export class CellValues {
  private readonly functions = new Map<Rational, Answer<Expr> | undefined>();

  constructor(
    private readonly reader: Reader,
    private readonly context: Context,
  ) {}

  /** Settles which cell each w is taken in. `at` is the offset of the local value that `e` states. */
  placed(e: Expr, at = Rational.ZERO): Expr {
    if (!this.context.declaration.cell) return e;
    const isOwn = (point: Point): boolean => point.name === CELL_FUNCTION;
    // Jumps are set aside, since the w in them is not the one around them.
    const jumps = new Map<string, Expr>();
    const rest = rewrite(e, (node) => {
      if (node.kind !== 'call' || node.name !== JUMP) return undefined;
      const [before, after] = CELLS.map((cell) =>
        this.marked(this.moved(node.args[0], cell), cell),
      );
      jumps.set(`@jump${jumps.size}`, sub(after, before));
      return sym(`@jump${jumps.size - 1}`);
    });
    const offsets = [...symbolsOf(rest)]
      .map(pointOf)
      .filter(isOwn)
      .map((p) => p.at as Rational);
    const isWhole = !at.isZero && offsets.length > 0 && offsets.every((p) => p.sign !== -at.sign);
    const marked = isWhole
      ? this.marked(rest, cellOn(at))
      : mapPoints(rest, (point) => (isOwn(point) ? this.alone(point) : undefined));
    return substitute(marked, jumps);
  }

  /** Works out what `placed` marked. */
  evaluated(root: Expr): Expr {
    return rewrite(root, (e) => {
      if (e.kind !== 'call' || e.name !== IN_CELL) return undefined;
      return this.inCell(e.args[0], cellOn((e.args[1] as { value: Rational }).value));
    });
  }

  private marked(e: Expr, cell: Rational): Expr {
    return call(IN_CELL, e, num(cell));
  }

  private alone({ name, primes, at }: Point): Expr {
    if (`${at}` !== '0') return this.marked(valueAt(name, primes, at), cellOn(at as Rational));
    const symbol = symbolAt(name, primes);
    throw new LayerfitError(
      'invalid-scheme',
      `${symbol} has a value on each side of the node; write jump(${symbol}), or put it in a local value with the index j and take that at 1/2 or -1/2`,
    );
  }

  /** In a jump, what stands at the node is taken at the middle of each cell. */
  private moved(e: Expr, cell: Rational): Expr {
    const { vocabulary, unequal } = this.context;
    return mapPoints(e, ({ name, primes, at }) => {
      if (name === STEP) return sym(stepTowards(cell, unequal));
      const moves = `${at}` === '0' && name !== UNKNOWN && vocabulary.reaches(name, primes, cell);
      return moves ? valueAt(name, primes, cell) : undefined;
    });
  }

  private functionIn(cell: Rational): Answer<Expr> {
    if (!this.functions.has(cell)) {
      this.functions.set(cell, undefined);
      this.functions.set(cell, trialFunction(cell, this.reader, this.context));
    }
    return this.functions.get(cell) ?? refuseAt(['cell'], 'this reads a value that needs w itself');
  }

  private inCell(e: Expr, cell: Rational): Expr {
    const { reader, context } = this;
    const length = sym(stepTowards(cell, context.unequal));
    const [{ value, by }, abbreviations] = context.definitions.recording(() => {
      const solved = this.functionIn(cell);
      const written = mapPoints(e, ({ name, primes, at }) => {
        if (name !== CELL_FUNCTION) return undefined;
        if ((at as Rational).sign === -cell.sign)
          throw new LayerfitError('invalid-scheme', 'a jump takes w with no index');
        const share = cell.sign > 0 ? (at as Rational) : (at as Rational).add(Rational.ONE);
        return atPoint(nthDerivative(solved.value, primes), mul(num(share), length));
      });
      return { ...solved, value: cellValue(written, cell, reader, context) };
    });
    context.notebook.note({
      kind: 'substitution',
      title: 'Values of the cell function',
      text: 'The function is solved for in each cell. With no index, w is its limit at the node.',
      by,
      ownPart: 'puts in the points and names the factors',
      check: CELL_CHECK,
      formulas: [
        { left: e, right: value, remark: `${cell.sign > 0 ? 'after' : 'before'} the node` },
        ...abbreviations,
      ],
    });
    return value;
  }
}
