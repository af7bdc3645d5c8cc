/**
 * Assembly fused with elimination. One loop runs in from both ends, so that the processor overlaps
 * two chains of divisions, and a sample that the next row also reads is carried over to it.
 */
import { add, div, mul, num, type Expr } from '../../language/expression/expr.js';
import { listOf } from '../../derive/declaration/parts.js';
import type { Sample } from '../../derive/declaration/scheme.js';
import { Body, local } from './function-body.js';
import { withFittedParts } from './inline-safe-forms.js';
import { inSetting, nameSamples, offsetPoint, sampleName, sampleValue } from './row-source.js';
import type { RowSetting, Steps } from './row-source.js';
import type { FunctionSource } from '../../optimise/source.js';

interface Side {
  /** Ends every name of this side. */
  readonly tag: string;
  readonly direction: 1 | -1;
  /** The loop's index, and the index of this side's end. */
  readonly index: string;
  readonly end: string;
}

const SIDES: readonly Side[] = [
  { tag: 'L', direction: 1, index: 'i', end: '0' },
  { tag: 'R', direction: -1, index: 'j', end: 'n' },
];

interface Geometry {
  readonly steps: Steps;
  pointAt(at: number): Expr;
}

/** The code of a node. Equal steps need no mesh in memory. */
const nodeCode = (index: string, step: Expr | undefined): string =>
  step ? `from + length * (${index}) / n` : `x[${index}]`;

/** Declares the nodes and steps of a row, given the code of its three nodes. */
function geometry(
  codes: readonly string[],
  tag: string,
  step: Expr | undefined,
  statements: string[],
): Geometry {
  const nodes = ['previous', 'x', 'next'].map((name) => name + tag);
  statements.push(
    ...nodes.map((node, k) => `const ${node} = ${codes[k]};`),
    `const before${tag} = ${nodes[1]} - ${nodes[0]};`,
    `const after${tag} = ${nodes[2]} - ${nodes[1]};`,
  );
  const steps = { before: step ?? local(`before${tag}`), after: step ?? local(`after${tag}`) };
  const pointAt = (at: number): Expr =>
    nodes[at + 1] ? local(nodes[at + 1]) : offsetPoint(local(nodes[1]), at, steps);
  return { steps, pointAt };
}

/** The sample of this row that the next row inwards reads as `sample`. */
function successorOf(
  samples: readonly Sample[],
  sample: Sample,
  direction: number,
): Sample | undefined {
  const { coefficient, derivative, at } = sample;
  if (typeof at !== 'number' || Math.max(Math.abs(at), Math.abs(at + direction)) > 1)
    return undefined;
  return samples.find(
    (other) =>
      other.coefficient === coefficient &&
      other.derivative === derivative &&
      other.at === at + direction,
  );
}

/** The weights of y[i-1] - y[i], y[i+1] - y[i] and y[i+1] - y[i-1], then of y[i], and the source. */
function entriesOf([diffusion, convection, ...rest]: Expr[], { before, after }: Steps): Expr[] {
  const span = before === after ? mul(num(2), before) : add(before, after);
  const towards = (step: Expr): Expr => div(mul(num(2), diffusion), mul(span, step));
  return [towards(before), towards(after), div(convection, span), ...rest];
}

/** The recurrence of `solveDominant` in src/numeric/fixed-mesh/three-point, or its mirror image. */
function elimination({ tag, direction, index }: Side, codes: string[]): string[] {
  const statements: string[] = [];
  const named = (name: string, code: string): string => {
    if (/^\w+$/.test(code)) return code;
    statements.push(`const ${name}${tag} = ${code};`);
    return name + tag;
  };
  const inOrder = direction > 0 ? codes : [codes[1], codes[0], ...codes.slice(2)];
  const [behind, ahead, skew, sum, source] = ['behind', 'ahead', 'skew', 'sum', 'source'].map(
    (name, k) => named(name, inOrder[k]),
  );
  const [decay, offset] = [`decay${tag}`, `offset${tag}`];
  const [joining, leading] = direction > 0 ? ['+', ''] : ['-', '-'];
  const plusSkew = (rest: string, factor = ''): string => {
    if (skew === '0') return rest;
    return `(${rest === '0' ? leading : `${rest} ${joining} `}${skew}${factor})`;
  };
  const remainder = (carried: string, own: string): string => {
    const taken = plusSkew(own, ` * ${carried}`);
    return `${behind} * ${carried}${taken === '0' ? '' : ` - ${taken}`}`;
  };
  const excess = named('excess', remainder(decay, sum));
  const inverse = named('inverse', `1 / (${ahead} + ${plusSkew(excess)})`);
  return [
    ...statements,
    `decays[${index}] = ${decay} = ${excess} * ${inverse};`,
    `offsets[${index}] = ${offset} = (${remainder(offset, source)}) * ${inverse};`,
  ];
}

/** Between blocks of rows, drops what has decayed into the subnormal numbers, as `solveFused` does. */
const inBlocks = (loop: readonly string[]): string[] => [
  'for (let i = 1, j = n - 1; i <= count; ) {',
  'for (const last = Math.min(count, i + 1023); i <= last; i++, j--) {',
  ...loop,
  '}',
  ...SIDES.flatMap(({ tag }) => [`decay${tag}`, `offset${tag}`]).map(
    (name) => `${name} *= Number(Math.abs(${name}) >= 2 ** -1022);`,
  ),
  '}',
];

export function sweepSource(setting: RowSetting): FunctionSource {
  const { problem, row, equalSteps } = setting;
  const { usual } = setting.form;
  const form = { ...setting.form, ...usual };
  const body = new Body(problem);
  const eps = body.constant('eps', form.eps);
  const [from, to] = body.compute(form.domain);
  body.constant('n', 'offsets.length - 1');
  body.constant('from', from);
  body.constant('length', `${to} - from`);
  const step = equalSteps ? body.constant('h', 'length / n') : undefined;
  const start = usual ? [`if (!(${body.compute([usual.scale])[0]} > 0)) return false;`] : [];
  const loop: string[] = [];
  for (const side of SIDES) {
    const { tag, direction, index, end } = side;
    const around = (centre: string): string[] =>
      [' - 1', '', ' + 1'].map((offset) => nodeCode(centre + offset, step));
    const [nodes, firstNodes] = [around(index), around(direction > 0 ? '1' : 'n - 1')];
    // Each node is fetched a row early, so that no row waits for its division.
    const coming = `coming${tag}`;
    start.push(`let ${coming} = ${firstNodes[1]};`);
    const { steps, pointAt } = geometry([nodes[0], coming, nodes[2]], tag, step, loop);
    loop.push(`${coming} = ${direction > 0 ? 'next' : 'previous'}${tag};`);
    const varies = (sample: Sample): boolean =>
      !body.isConstant(sampleValue(form, sample, pointAt));
    const nameOf = (sample: Sample): string =>
      sampleName(row, sample) + (varies(sample) ? tag : '');
    const carried = new Map(
      row.samples.flatMap((sample) => {
        const successor = successorOf(row.samples, sample, direction);
        return successor && varies(sample) ? [[sample, successor] as const] : [];
      }),
    );
    // In this order each is read before it is replaced.
    const order = [...carried].sort(([p], [q]) => direction * (Number(p.at) - Number(q.at)));
    const first = geometry(firstNodes, `${tag}0`, step, start);
    const firstCodes = body.compute(
      order.map(([sample]) => sampleValue(form, sample, first.pointAt)),
      start,
    );
    start.push(
      ...order.map(([sample], k) => `let ${nameOf(sample)} = ${firstCodes[k]};`),
      `let decay${tag} = decays[${end}];`,
      `let offset${tag} = offsets[${end}];`,
    );
    const samples = nameSamples(
      body,
      row.samples
        .filter((sample) => !carried.has(sample))
        .map((sample) => [sample.symbol, nameOf(sample), sampleValue(form, sample, pointAt)]),
      loop,
    );
    order.forEach(([sample]) => samples.set(sample.symbol, local(nameOf(sample))));
    const parts = inSetting(listOf(row), setting, eps, steps, samples);
    const codes = body.compute(
      entriesOf(withFittedParts(parts, row, body, tag, loop), steps),
      loop,
    );
    loop.push(
      ...elimination(side, codes),
      ...order.map(([sample, successor]) => `${nameOf(sample)} = ${nameOf(successor)};`),
    );
  }
  const arrays = { x: 'Float64Array', decays: 'Float64Array', offsets: 'Float64Array' };
  return body.finish(
    {
      summary: 'Forms and eliminates `count` rows from each end, or declines.',
      parameters: { ...arrays, count: 'number' },
      returns: 'boolean',
    },
    [...start, ...inBlocks(loop), 'return true;'],
  );
}
