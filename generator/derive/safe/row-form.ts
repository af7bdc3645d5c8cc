/** One way to write a row with safe functions: with its local names or without, and by which ranges. */
import { LayerfitError } from '../../errors.js';
import { call, mul, num, sym, type Expr } from '../../language/expression/expr.js';
import { isPiecewise, piecewise } from '../../language/expression/piecewise.js';
import { nodesOf, rewrite, symbolsOf } from '../../language/expression/traverse.js';
import { inliner, valuesBehind } from '../../optimise/named-values.js';
import { LOCAL } from '../../optimise/program.js';
import { Argument, isInZ, operandOf } from '../algebra/argument.js';
import { Atoms, tidy } from '../algebra/atoms.js';
import { isStep } from '../algebra/collect.js';
import { Exponentials } from '../algebra/exponentials.js';
import { Ratio } from '../algebra/ratio.js';
import type { Context } from '../context/context.js';
import type { Definition, Definitions } from '../context/definitions.js';
import { expressionsOf, listOf, mapParts, type Parts } from '../declaration/parts.js';
import { FINE, type Row } from '../declaration/scheme.js';
import { samplesOf } from '../declaration/symbols.js';
import { asRoots, byRoots } from './conjugate-roots.js';
import { forImaginaryRate } from './imaginary-rate.js';
import { byRanges, inRates, type Variable } from './ranges.js';
import { SafeForms } from './safe-forms.js';

// Each triples the number of ranges.
const MOST_ARGUMENTS = 3;

export const holdsExponential = (e: Expr): boolean => nodesOf(e).some(operandOf);
const holdsRoot = (e: Expr): boolean =>
  nodesOf(e).some((n) => n.kind === 'call' && n.name === 'sqrt');

const mapPieces = (e: Expr, change: (piece: Expr) => Expr): Expr =>
  isPiecewise(e)
    ? piecewise(mapPieces(e.args[0], change), e.args[1], mapPieces(e.args[2], change))
    : change(e);

export class RowForm {
  readonly forms: SafeForms;
  /** True if some exponentials did not part into functions of one argument. */
  hasRanges = false;
  private readonly names: Definitions;
  private readonly atoms = new Atoms();
  private readonly stepValues: Definition[];

  /** With `terms`, exponentials that do not part get a form for each range, with heads that long. */
  constructor(
    private readonly keepsNames: boolean,
    private readonly terms: number,
    private readonly context: Context,
  ) {
    const { definitions } = context;
    this.forms = new SafeForms(context.unequal ? 'unequal' : 'fitted');
    this.names = definitions.copy();
    this.stepValues = definitions.all.filter(({ value }) =>
      [...symbolsOf(definitions.inlined(value))].some(isStep),
    );
  }

  rowOf(stated: Parts): Row {
    const { all } = this.context.definitions;
    const parts = mapParts(stated, (part) => this.safe(part, true));
    const safe = new Map<string, Expr>();
    const pending = symbolsOf(...listOf(parts));
    for (const symbol of pending) {
      const definition = this.names.all.find((known) => known.symbol === symbol);
      if (!definition) continue;
      const value = all.includes(definition)
        ? this.safe(definition.value, false)
        : definition.value;
      safe.set(symbol, value);
      symbolsOf(value).forEach((name) => pending.add(name));
    }
    const locals = valuesBehind(
      [...safe].map(([symbol, value]) => ({ symbol, value })),
      listOf(parts),
    );
    return {
      ...parts,
      samples: samplesOf(...expressionsOf({ ...parts, locals })),
      functions: { ...this.forms.functions },
      ...(locals.length > 0 && { locals }),
      ...(pending.has(FINE) && { switchesOnMesh: true }),
    };
  }

  private safe(stated: Expr, isPart: boolean): Expr {
    const { definitions, switches } = this.context;
    const declared = definitions.all.filter(({ isAbbreviation }) => !isAbbreviation);
    const open = this.keepsNames ? stated : inliner(declared)(stated);
    // What cancels near z = 0 can be seen only with each step in sight.
    const e = holdsExponential(open)
      ? inliner([...this.stepValues, ...(this.keepsNames ? [] : declared)])(open)
      : open;
    const simplify = isPart ? tidy : undefined;
    const branched = switches.branched(isPart && !this.keepsNames ? tidy(e) : e, simplify);
    return mapPieces(branched, (piece) => (isPart ? this.safePiece(piece) : this.withWaves(piece)));
  }

  private withWaves(e: Expr): Expr {
    const safe = this.safePiece(e);
    const waves = forImaginaryRate(this.atoms, e);
    try {
      return waves ? piecewise(this.forms.rewrite(waves.value), waves.condition, safe) : safe;
    } catch (error) {
      // The scheme still serves for real rates, and a solve with another is refused as not finite.
      if (error instanceof LayerfitError) return safe;
      throw error;
    }
  }

  private safePiece(e: Expr): Expr {
    const { atoms, names, forms, terms } = this;
    const { all, inlined } = this.context.definitions;
    const separately = (): Expr => this.withNamedArguments(forms.rewrite(e));
    const exponentials = new Exponentials(atoms, [e]);
    const { length } = exponentials.arguments;
    // The row of a lone factor has few functions of z, and is cheapest with code for each.
    if (!terms || length > MOST_ARGUMENTS || length < (all.length ? 1 : 2)) return separately();
    const value = exponentials.express(e);
    const variables = exponentials.arguments
      .map((z) => ({ z, exp: exponentials.basicsOf(z)[0].symbols[0] }))
      .filter(({ exp }) => value.symbols.includes(exp));
    const inline = inliner(all.filter((known) => holdsRoot(inlined(known.value))));
    const roots = variables.length > 1 ? asRoots(value, variables, inline, { atoms }) : undefined;
    if (!roots && !this.mixes(value, variables)) return separately();
    this.hasRanges = true;
    const tools = { atoms, names, forms, terms };
    return roots
      ? byRoots(roots, tools)
      : byRanges(inRates(value, variables, atoms), variables, tools);
  }

  /** True if a divisor is no function of one argument alone. */
  private mixes({ bottom }: Ratio, variables: readonly Variable[]): boolean {
    return bottom.some((factor) => {
      if (!variables.some(({ exp }) => factor.symbols.includes(exp))) return false;
      const argument = Argument.in(this.atoms, this.atoms.toExpr(factor));
      return !!argument && !argument.express(Ratio.of(factor)).top.primitive.symbols.every(isInZ);
    });
  }

  /** An argument that the row has a name for gets that name back. */
  private withNamedArguments(root: Expr): Expr {
    const { atoms, stepValues } = this;
    const plain = stepValues.filter(({ value }) => !holdsExponential(inliner(stepValues)(value)));
    return rewrite(root, (e) => {
      if (e.kind !== 'call' || !e.name.startsWith(LOCAL)) return undefined;
      for (const { symbol, value } of plain) {
        const named = atoms.toRatio(inliner(stepValues)(value));
        const multiple = named.isZero ? undefined : atoms.toRatio(e.args[0]).div(named).value;
        if (multiple) return call(e.name, mul(num(multiple), sym(symbol)));
      }
      return undefined;
    });
  }
}
