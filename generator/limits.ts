/** Bounds on input, far above real use, so that an oversized input is refused and never hangs. */
export const LIMITS = {
  fileBytes: 262_144,
  /** Keys, values, marks and gaps of a YAML or JSON file. */
  fileTokens: 30_000,
  expressionCharacters: 20_000,
  expressionTokens: 2_000,
  nesting: 64,
  /** Nodes of an expression written out as a tree, after differentiation or substitution. */
  expressionNodes: 200_000,
  /** Decimal digits of an exact number, its exponent included. */
  numberDigits: 400,
  parameters: 500,
  unknowns: 64,
  order: 6,
  foundConstants: 32,
  /** Room for every order of every unknown, and for the found constants. */
  conditions: 416,
  /** Values and integrals that the conditions read, all together. */
  readings: 2_048,
  integrals: 64,
  functions: 200,
  functionArguments: 80,
  /** Nodes that all calls of named functions write out, and the depth of any one call. */
  callTerms: 1_000_000,
  callDepth: 400,
  /** Functions and powers worked out in 100 digits, for a value that doubles get wrong. */
  preciseCalls: 300,
  shifts: 32,
  deviations: 32,
  /** In all equations together. */
  integralTerms: 32,
  /** Differentiated brackets that may jump. */
  brackets: 128,
  meshLocals: 100,
  polynomialTerms: 20_000,
  derivationSeconds: 20,
  /** Intervals of a three-point scheme's mesh. */
  intervals: 20_000_000,
  /** Intervals where each costs more: collocation, shifts taken as written, nonlinear problems. */
  costlyIntervals: 1_000_000,
} as const;
