/** A row in a form that neither cancels nor overflows, and that keeps its names where it can. */
import { LayerfitError } from '../../errors.js';
import { evaluate } from '../../language/expression/evaluate.js';
import { call, mul, num, sym, type Expr } from '../../language/expression/expr.js';
import { isPiecewise, piecewise } from '../../language/expression/piecewise.js';
import { nodesOf, rewrite, symbolsOf } from '../../language/expression/traverse.js';
import { inliner, valuesBehind } from '../../optimise/named-values.js';
import { LOCAL } from '../../optimise/program.js';
import { operandOf } from '../algebra/argument.js';
import { Atoms, tidy } from '../algebra/atoms.js';
import { isStep } from '../algebra/collect.js';
import { Exponentials } from '../algebra/exponentials.js';
import type { Context } from '../context/context.js';
import type { Definition, Definitions } from '../context/definitions.js';
import { expressionsOf, listOf, mapParts, type Parts } from '../declaration/parts.js';
import { FINE, type Row } from '../declaration/scheme.js';
import { samplesOf } from '../declaration/symbols.js';
import { asRoots, byRoots } from './conjugate-roots.js';
import { lossesOf, probesFor, SOUND, valuesAt, type Probe } from './digits.js';
import { byRanges } from './ranges.js';
import { SafeForms } from './safe-forms.js';

export interface SafeRow {
  readonly row: Row;
  readonly forms: SafeForms;
  /** Set if even the best form loses many digits somewhere. */
  readonly warning?: string;
}

/** The heads of series that are tried. With 0, each argument has a function of its own or none. */
const HEADS = [0, 1, 2, 3];
const MOST_ARGUMENTS = 3;
/** A bound past this is warned of. */
const GROSS = 1e-7;

const holdsExponential = (e: Expr): boolean => nodesOf(e).some(operandOf);
const holdsRoot = (e: Expr): boolean =>
  nodesOf(e).some((n) => n.kind === 'call' && n.name === 'sqrt');

const mapPieces = (e: Expr, change: (piece: Expr) => Expr): Expr =>
  isPiecewise(e)
    ? piecewise(mapPieces(e.args[0], change), e.args[1], mapPieces(e.args[2], change))
    : change(e);

/** One way to write the row. */
class Form {
  readonly forms: SafeForms;
  /** True if some expression has exponentials that do not part into functions of one argument. */
  isEntangled = false;
  private readonly names: Definitions;
  private readonly atoms = new Atoms();
  private readonly stepValues: Definition[];

  constructor(
    private readonly keepsNames: boolean,
    private readonly terms: number,
    private readonly context: Context,
    prefix: string,
  ) {
    const { definitions } = context;
    this.forms = new SafeForms(prefix);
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
    return mapPieces(branched, (piece) => this.safePiece(piece));
  }

  private safePiece(e: Expr): Expr {
    const { atoms, names, forms, terms } = this;
    const exponentials = new Exponentials(atoms, [e]);
    if (exponentials.arguments.length < 2) return this.withNamedArguments(forms.rewrite(e));
    const value = exponentials.express(e);
    const variables = exponentials.arguments
      .map((z) => ({ z, exp: exponentials.basicsOf(z)[0].symbols[0] }))
      .filter(({ exp }) => value.symbols.includes(exp));
    const { all, inlined } = this.context.definitions;
    const inline = inliner(all.filter((known) => holdsRoot(inlined(known.value))));
    const roots = variables.length > 1 ? asRoots(value, variables, inline, { atoms }) : undefined;
    const isEntangled =
      !!roots ||
      value.bottom.some((p) => variables.filter(({ exp }) => p.symbols.includes(exp)).length > 1);
    this.isEntangled ||= isEntangled;
    if (!isEntangled || terms === 0 || variables.length > MOST_ARGUMENTS)
      return this.withNamedArguments(forms.rewrite(e));
    const tools = { atoms, names, forms, terms };
    return roots ? byRoots(roots, tools) : byRanges(value, variables, tools);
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

/** Probes at which the row as it is written is defined for a moderate step. */
function isInDomain(stated: Expr[], probe: Probe, options: ReadonlyMap<string, Expr>): boolean {
  const [convection, reaction] = [probe.convection, probe.reaction].map(Math.sign);
  const valueOf = valuesAt(
    { convection, reaction: reaction / 8, ratio: Math.sign(probe.ratio - 1) / 4 + 1 },
    options,
  );
  return stated.every((part) => Number.isFinite(evaluate(part, valueOf)));
}

/** `options` holds the defaults. The names of the safe functions start with `prefix`. */
export function safeRow(
  parts: Parts,
  options: ReadonlyMap<string, Expr>,
  prefix: string,
  context: Context,
): SafeRow {
  const { definitions, switches, unequal } = context;
  const probes = probesFor(unequal);
  const hasNames = definitions.all.some(({ isAbbreviation }) => !isAbbreviation);
  let best: (SafeRow & { losses: number[]; faults: number }) | undefined;
  for (const keepsNames of hasNames ? [true, false] : [true])
    for (const terms of HEADS) {
      const form = new Form(keepsNames, terms, context, prefix);
      let row: Row;
      try {
        row = form.rowOf(parts);
      } catch (error) {
        // A further form that cannot be had leaves the best so far.
        if (best && error instanceof LayerfitError) break;
        throw error;
      }
      const found = { row, forms: form.forms };
      if (!definitions.all.length && !form.isEntangled) return found;
      const losses = lossesOf(row, probes, options).map((each) => Math.max(...each));
      const faults = losses.filter((loss) => loss > SOUND).length;
      if (faults === 0) return found;
      if (!best || faults < best.faults) best = { ...found, losses, faults };
      if (!form.isEntangled) break;
    }

  const { row, forms, losses } = best as NonNullable<typeof best>;
  const stated = listOf(parts).map((part) =>
    definitions.inlined(switches.branched(definitions.inlined(part))),
  );
  const worst = probes.find((probe, k) => losses[k] > GROSS && isInDomain(stated, probe, options));
  if (!worst || !stated.some(holdsExponential)) return { row, forms };
  const steps = unequal ? ` and h_p/h_m = ${worst.ratio}` : '';
  const warning = `no form of the row was found that keeps its digits for every h/eps: it may lose most of them, or overflow, near a*h/eps = ${worst.convection} with h^2*b/eps = ${worst.reaction}${steps}`;
  return { row, forms, warning };
}
