/** The functions of a three-point kernel: its rows and its fitting factor. */
import { ts } from 'ts-morph';
import { expressionsOf } from '../derive/declaration/parts.js';
import type { Expr } from '../language/expression/expr.js';
import { GREEK_NAMES } from '../language/input/names.js';
import { dependsOn, substitute, symbolsOf } from '../language/expression/traverse.js';
import { printCode, printSteps, type Naming } from '../optimise/print-code.js';
import { buildProgram } from '../optimise/program.js';
import { rowProgram } from '../derive/declaration/row-program.js';
import { PARTS } from '../derive/declaration/schema.js';
import { EPS, FINE, STEP, STEP_AFTER, STEP_BEFORE } from '../derive/declaration/scheme.js';
import type { Row, Sample, Scheme } from '../derive/declaration/scheme.js';
import { isCoefficient, pointOf, stepValues, type Point } from '../derive/declaration/symbols.js';
import type { FunctionSource } from '../optimise/source.js';

const STEPS = new Map([
  [EPS, 'eps'],
  [STEP, 'h'],
  [STEP_BEFORE, 'before'],
  [STEP_AFTER, 'after'],
  [FINE, 'fine'],
]);

/** The member of `Coefficients` that gives a sample: `a`, `da`, `d2a`. */
export const memberOf = ({
  coefficient,
  derivative,
}: Pick<Sample, 'coefficient' | 'derivative'>): string =>
  `${derivative ? 'd' : ''}${derivative > 1 ? derivative : ''}${coefficient}`;

/** Ends the name of a value that is not at the node: `_m1`, `_p1_2`, `_left`. */
const placeOf = (at: Point['at']): string =>
  `${at}` === '0' ? '' : `_${`${at}`.replace(/^\d/, 'p$&').replace('-', 'm').replace('/', '_')}`;

function identifier(symbol: string): string {
  const { name, primes, at } = pointOf(symbol);
  if (!isCoefficient(name))
    return STEPS.get(symbol) ?? (GREEK_NAMES.includes(symbol) ? symbol : `option_${symbol}`);
  return memberOf({ coefficient: name, derivative: primes }) + placeOf(at);
}

/** The names that a kernel's own code uses. */
const TAKEN =
  /^(_|(c|x|h|eps|before|after|fine|options|info|Math|Infinity|NaN|undefined|arguments|eval)$|(t|fitted|unequal)\d+$|option_|local\d*_|(d\d?)?[abf](_|$))/;

const isKeyword = (name: string): boolean =>
  ts.createScanner(ts.ScriptTarget.Latest, false, undefined, name).scan() !==
  ts.SyntaxKind.Identifier;

/** A local value keeps its own name, unless the language or the kernel has a use for that. */
function namingOf({ locals = [] }: Row): Naming {
  const names = new Map<string, string>();
  locals.forEach(({ symbol }, k) => {
    const { name, primes, at } = pointOf(symbol);
    const own = 'd'.repeat(primes) + name + placeOf(at);
    const isFree = !TAKEN.test(own) && !isKeyword(own) && ![...names.values()].includes(own);
    names.set(symbol, isFree ? own : `local${k}_${own}`);
  });
  return (symbol) => names.get(symbol) ?? identifier(symbol);
}

function sampleLine(sample: Sample, unequal: boolean): string {
  const { at } = sample;
  const step = !unequal ? 'h' : Number(at) < 0 ? 'before' : 'after';
  const size = Math.abs(Number(at));
  const moved = `x ${Number(at) < 0 ? '-' : '+'} ${size === 1 ? step : `${size} * ${step}`}`;
  const point = at === 'left' ? 'c.from' : at === 'right' ? 'c.to' : at === 0 ? 'x' : moved;
  return `const ${identifier(sample.symbol)} = c.${memberOf(sample)}(${point});`;
}

/** The options that the expressions read, each with its default. */
function optionsIn(scheme: Scheme, expressions: readonly Expr[]): [string, Expr][] {
  const read = symbolsOf(...expressions);
  return scheme.options.flatMap(({ name, default: value }) =>
    value && read.has(name) ? [[name, value] as [string, Expr]] : [],
  );
}

function optionLine([name, value]: [string, Expr]): string {
  const { outputs, steps } = buildProgram([value], { levelOf: () => 0, level: 0 });
  const inlined = steps.reduceRight(
    (e, step) => substitute(e, new Map([[step.name, step.value]])),
    outputs[0],
  );
  return `const ${identifier(name)} = options.${name} ?? ${printCode(inlined, identifier)};`;
}

const mentions = (lines: readonly string[], name: string): boolean =>
  new RegExp(`(?<![.\\w])${name}\\b`).test(lines.join('\n'));

/** A parameter that the lines never read is marked so, for strict compilers. */
const parameter = (lines: readonly string[], name: string): string =>
  mentions(lines, name) ? name : `_${name}`;

const optionsParameter = (scheme: Scheme, lines: readonly string[]): Record<string, string> =>
  scheme.options.some((option) => option.default)
    ? { [parameter(lines, 'options')]: 'Options = {}' }
    : {};

export function rowFunction(scheme: Scheme, row: Row, unequal: boolean): FunctionSource {
  const options = optionsIn(scheme, expressionsOf(row)).map(([name, value]): [string, Expr] => [
    name,
    unequal ? substitute(row.defaults?.[name] ?? value, stepValues(true)) : value,
  ]);
  const nameOf = namingOf(row);
  const moving = options.filter(([, value]) =>
    [STEP_BEFORE, STEP_AFTER].some((step) => dependsOn(value, step)),
  );
  const program = rowProgram(
    row,
    moving.map(([name]) => name),
  );
  const samples = (isMoving: boolean): string[] =>
    row.samples
      .filter(({ at }) => (typeof at === 'number') === isMoving)
      .map((sample) => sampleLine(sample, unequal));
  const inner = [
    ...samples(true),
    ...moving.map(optionLine),
    ...printSteps(program, 1, nameOf),
    'return {',
    ...PARTS.map((part, k) => `${part}: ${printCode(program.outputs[k], nameOf)},`),
    '};',
  ];
  const point = ['x', ...(unequal ? ['before', 'after'] : [])].map((name) =>
    parameter(inner, name),
  );
  const body = [
    ...options.filter((option) => !moving.includes(option)).map(optionLine),
    ...samples(false),
    ...printSteps(program, 0, nameOf),
    `return (${[...point, ...(row.switchesOnMesh ? ['fine = 0'] : [])].join(', ')}) => {`,
    ...inner,
    '};',
  ];
  return {
    summary: unequal
      ? `The row at x, between steps of any two lengths. D1(y) is then the slope of the chord.${row.switchesOnMesh ? ' `fine` is 1 inside a fine part of the mesh.' : ''}`
      : 'The row at x, on equal steps h.',
    parameters: {
      c: 'Coefficients',
      ...(unequal ? {} : { [parameter(body, 'h')]: 'number' }),
      ...optionsParameter(scheme, body),
    },
    returns: `(x: number${unequal ? ', before: number, after: number' : ''}${row.switchesOnMesh ? ', fine?: number' : ''}) => RowValues`,
    body: [...(mentions(body, 'eps') ? ['const { eps } = c;'] : []), ...body],
  };
}

export function factorFunction(scheme: Scheme, factor: Expr): FunctionSource {
  const nameOf = (symbol: string): string => identifier(symbol.replace(/\[.*/, ''));
  const program = buildProgram([factor], { levelOf: () => 0, level: 0 });
  const body = [
    ...optionsIn(scheme, [factor]).map(optionLine),
    ...printSteps(program, 0, nameOf),
    `return ${printCode(program.outputs[0], nameOf)};`,
  ];
  const names = ['eps', 'h', 'a', 'b'];
  const read = names.filter((name) => mentions(body, name));
  const members = names.map((name) => `${name}${read.includes(name) ? '' : '?'}: number`);
  return {
    summary: 'The fitting factor for these values of the coefficients.',
    parameters: {
      [read.length ? `{ ${read.join(', ')} }` : '_values']: `{ ${members.join('; ')} }`,
      ...optionsParameter(scheme, body),
    },
    returns: 'number',
    body,
  };
}
