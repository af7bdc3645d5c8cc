const ends = { domain: [0, 1], left: 'y = 0', right: 'y = 1' };

export const LAYER = {
  ...ends,
  equation: "eps*y'' + y' = 1 + 2*x",
  parameters: { eps: 0.01 },
  exact: 'x*(x + 1 - 2*eps) + (2*eps - 1)*(1 - exp(-x/eps))/(1 - exp(-1/eps))',
};

/** Il'in's scheme is exact at the nodes here. */
export const HOMOGENEOUS = {
  ...ends,
  equation: "eps*y'' + y' = 0",
  parameters: { eps: 0.01 },
  exact: '(1 - exp(-x/eps))/(1 - exp(-1/eps))',
};

const solution = 'sin(2*x) + exp(-2*x - (x + x^2/2 + x^3/3)/eps)';
export const VARIABLE = {
  equation:
    "eps*y'' + (1 + x + x^2)*y' - (1 + 2*x^2 + 4*eps)*y = 2*(1 + x + x^2)*cos(2*x) - (1 + 2*x^2 + 8*eps)*sin(2*x)",
  domain: [0, 1],
  parameters: { eps: 0.1 },
  left: `y = ${solution}`,
  right: `y = ${solution}`,
  exact: solution,
};

/** Example 1 of Kumara Swamy, Phaneendra and Reddy (2018). */
export const SMALL_SHIFTS = {
  equation: "eps*y'' + y' - 2*y(x - delta) - 5*y + y(x + eta) = 0",
  domain: [0, 1],
  parameters: { eps: 0.1, delta: '0.5*eps', eta: '0.5*eps' },
  left: 'y = 1',
  right: 'y = 1',
};

/** Example 1 of Ejere, Duressa, Woldaregay and Dinka (2022). */
export const LARGE_DELAY = {
  equation: "-eps*y'' + 5*y - y(x - 1) = 1",
  domain: [0, 2],
  parameters: { eps: '2^-8' },
  left: 'y = 1',
  right: 'y = 2',
};

/** Each of these means something in HTML, SVG, LaTeX, Markdown or CSV. */
export const AWKWARD_TEXT =
  '=</title><script>alert(1)</script> "q" & $x$ 50% \\input{a} #1 _b_ ~^ | é 漢';

export const OWN_SCHEME = {
  name: 'own-scheme',
  summary: AWKWARD_TEXT,
  row: 'sigma*eps*(y[-1] - 2*y[0] + y[1])/h^2 + a*(y[1] - y[0])/h + b*y[0] = f',
  fit: { factor: 'sigma', 'exact-on': 'exp(-a*x/eps)' },
};
