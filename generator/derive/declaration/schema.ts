/** The keys of a scheme file. */
import * as z from 'zod/mini';
import { about, id, text, value } from '../../language/input/fields.js';

const whole = (least: number, most: number): z.ZodMiniType<number, number | string> => {
  const message = `expected a whole number from ${least} to ${most}`;
  return z.pipe(
    z.pipe(
      z.union([z.number(), z.string()], message),
      z.transform((given) => (given === '' ? NaN : Number(given))),
    ),
    z.int(message).check(z.gte(least, message), z.lte(most, message)),
  );
};

const list = (description: string): z.ZodMiniArray<ReturnType<typeof value>> =>
  about(z.array(value(), 'expected a list, such as [first, second]'), description);

type Texts = string | (string | number)[];

export const MOST_NODES = 16;
const MOST_ORDER = 2 * MOST_NODES;

export const PARTS = ['diffusion', 'convection', 'reaction', 'source'] as const;

const oneOrList = (description: string): z.ZodMiniOptional<z.ZodMiniType<Texts, Texts>> =>
  z.optional(
    about(
      z.union([z.string(), z.array(value())], 'expected text, or a list such as [first, second]'),
      description,
    ),
  );

const fit = z.object({
  factor: oneOrList('The name of the fitting factor, or a list of factors or weights.'),
  'exact-on': oneOrList('The layer function, such as exp(-a*x/eps), or a list of functions of x.'),
  coefficients: z.optional(
    about(z.enum(['frozen', 'varying']), 'Whether a and b are constant during the fit.'),
  ),
  multiplies: z.optional(
    about(z.enum(PARTS), 'The collected part that the factor multiplies, if the row lacks it.'),
  ),
  with: z.optional(about(z.record(z.string(), value()), 'Values that hold during the fit.')),
  at: z.optional(
    about(z.enum(['node', 'left', 'right']), 'Where the factor reads the coefficients.'),
  ),
});

const spline = z.object({
  basis: list('Four functions of x. They may hold a parameter k.'),
  weights: z.optional(
    about(
      z.object({
        outer: z.optional(about(value(), "Replaces the weight of y'' at the outer nodes.")),
        before: z.optional(about(value(), "Replaces the weight of y'' at the node before.")),
        after: z.optional(about(value(), "Replaces the weight of y'' at the node after.")),
        centre: z.optional(about(value(), "Replaces the weight of y'' at the centre.")),
        node: z.optional(about(value(), 'Replaces the weight of y at the centre.')),
      }),
      'Weights that are set free. The others take their limit as k tends to 0.',
    ),
  ),
});

const cell = z.object({
  equation: text('A linear equation of second order that the function solves in each cell.'),
  basis: z.optional(list('Functions of x, the distance from the left end of the cell.')),
  ends: text('An equation that holds at both ends of the cell, for a basis of four functions.'),
});

const weak = z.object({
  form: text('The integrand, in y and the test function v.'),
  quadrature: oneOrList('midpoint, trapezoid, simpson, or the points of a rule within [0, 1].'),
  interpolation: z.optional(
    list('Points within [0, 1] at which the coefficients are interpolated, for exact integrals.'),
  ),
  test: z.optional(about(cell, 'The test function v in each cell. By default it is linear.')),
});

const option = z.union(
  [
    z.string(),
    z.number(),
    z.strictObject({ default: z.optional(value()), about: text('Its meaning.') }),
  ],
  'expected a default value, or a mapping with the keys default and about',
);

const collocation = z.object({
  nodes: z.optional(list('Increasing fractions within [0, 1].')),
  equal: z.optional(about(whole(2, MOST_NODES), 'This many equally spaced nodes, ends included.')),
  gauss: z.optional(about(whole(1, MOST_NODES), 'This many Gauss-Legendre nodes.')),
});

const scale = z.object({
  part: about(z.enum(PARTS), 'The collected part to change.'),
  power: about(whole(-8, 16), 'Its terms in this power of h are changed.'),
  by: about(value(), 'What they are multiplied by.'),
});

const claims = z.object({
  order: z.optional(about(whole(0, MOST_ORDER), 'The order at fixed eps. It is proved.')),
});

const driver = z.object({
  name: about(
    z.string(),
    'A domain decomposition of layerfit that applies the row piece by piece.',
  ),
  order: about(whole(0, MOST_ORDER), 'The order of the whole. It is taken on trust.'),
});

export const schemeSchema = z.object({
  name: id('The id of the scheme, which also names its kernel file.'),
  row: text("The difference equation at a node, for eps*y'' + a*y' + b*y = f."),
  extends: text('The id of a built-in scheme, whose keys hold unless they are given here.'),
  summary: text('The scheme in a line.'),
  source: text('The publication.'),
  without: z.optional(
    about(
      z.array(z.enum(['a', 'b']), 'expected a list, such as [a]'),
      'Coefficients that are 0 in the equations that the scheme is for.',
    ),
  ),
  options: z.optional(about(z.record(z.string(), option), 'Free weights, with their defaults.')),
  local: z.optional(
    about(z.record(z.string(), value()), 'Named values, each by a formula or an equation.'),
  ),
  spline: z.optional(about(spline, 'The relation that spline(y) and spline(M) stand for.')),
  cell: z.optional(about(cell, 'The function w that takes the nodal values in each cell.')),
  weak: z.optional(about(weak, 'A weak form, in place of a row.')),
  derivatives: z.optional(
    about(z.record(z.string(), value()), "What y' and y'' stand for once higher ones are removed."),
  ),
  eliminate: z.optional(list('Derivatives of y to remove through the differentiated equation.')),
  'product-rule': z.optional(
    about(z.boolean(), 'Whether clearing an operator denominator also differentiates a and b.'),
  ),
  scale: z.optional(about(scale, 'Changes some terms of the collected row.')),
  fit: z.optional(about(fit, 'Solves the row for factors that make it exact on functions.')),
  cancel: z.optional(list('Options whose defaults are to cancel the leading error terms.')),
  steps: z.optional(about(z.enum(['equal', 'unequal']), 'The meshes that the row is stated for.')),
  extrapolate: z.optional(
    about(
      z.union(
        [z.boolean(), whole(1, MOST_ORDER)],
        `expected true, or an order from 1 to ${MOST_ORDER}`,
      ),
      'The order that Richardson extrapolation cancels; true for the proved one.',
    ),
  ),
  collocation: z.optional(about(collocation, 'Collocation in each interval, in place of a row.')),
  driver: z.optional(about(driver, 'A domain decomposition.')),
  shifts: z.optional(about(z.enum(['exact', 'taylor']), 'How shifts are taken by default.')),
  claims: z.optional(about(claims, 'A false claim stops generation.')),
  'uniform-order': z.optional(
    about(whole(1, MOST_ORDER), 'The order of the largest error over all eps. It is not proved.'),
  ),
  range: text('Where the scheme is of use, in a line.'),
  defect: text('What is wrong with the scheme. Every solve with it warns of this.'),
  $schema: text('The JSON Schema, for an editor.'),
});

/** A scheme file's content. */
export type GeneralSchemeDeclaration = z.input<typeof schemeSchema>;

/** One that fits a single factor at most. Programs read `factor` and `exact-on` as text. */
export type SchemeDeclaration = Omit<GeneralSchemeDeclaration, 'fit'> & {
  fit?: Omit<z.input<typeof fit>, 'factor' | 'exact-on'> & { factor?: string; 'exact-on'?: string };
};

export type Declaration = z.output<typeof schemeSchema>;
