/** The problems over which the warnings are measured. Each is solved for every eps in the sweep. */
import type { Problem } from '../../src/index.js';

const problem = (equation: string, left = 'y = 1', right = 'y = 2', domain = [0, 1]): Problem => ({
  equation,
  domain: [domain[0], domain[1]],
  parameters: { eps: 0.1 },
  left,
  right,
});

export const PROBLEMS: Readonly<Record<string, Problem>> = {
  'left layer': problem("eps*y'' + (1 + x + x^2)*y' - (2 + sin(2*x))*y = exp(x)*cos(3*x)"),
  'right layer': problem("-eps*y'' + (2 - sin(x))*y' + cos(x)*y = x^2", 'y = 1', 'y = -1'),
  'constant coefficients': problem("eps*y'' + y' - 6*y = 0", 'y = 1', 'y = 1'),
  'no reaction': problem("eps*y'' + y' = 1 + 2*x", 'y = 0', 'y = 1'),
  'no layer': problem(
    "eps*y'' + y' - y = (1 - eps)*sin(-x) + cos(x) - 2*eps*sin(x)",
    'y = 0',
    'y = sin(1)',
  ),
  'growing outer solution': problem("eps*y'' + y' + (1 + x)*y = 1"),
  'twin layers': problem("eps*y'' - (1 + x)^2*y = cos(3*x)"),
  'two parameters': problem("eps*y'' + 0.01*(1 + x)*y' - y = -x", 'y = 1', 'y = 0'),
  'interior layer': problem("eps*y'' + (x - 0.13)*y' = 0", 'y = -1', 'y = 1', [-1, 1]),
  cusp: problem("eps*y'' + x*y' - y/2 = 0", 'y = 1', 'y = 2', [-1, 1]),
  'turning point, twin layers': problem("eps*y'' - 2*(2*x - 1)*y' - 4*y = 0", 'y = 1', 'y = 1'),
  'resonant turning point': problem("eps*y'' - x*y' + 2*y = 0", 'y = 1', 'y = 1', [-1, 1]),
  'turning point at an end': problem("eps*y'' + x*y' - (1 + x)*y = 1"),
  'vanishing reaction': problem("eps*y'' - (x - 0.37)^2*y = -sqrt(eps)", 'y = 0', 'y = 0'),
  'varying diffusion': problem("(eps + x^2)*y'' + 4*x*y' + 2*y = 0", 'y = 1', 'y = 1', [-1, 1]),
  oscillatory: problem("sqrt(eps)*y'' + (1 + x)*y = 1", 'y = 0', 'y = 2'),
  'Robin ends': problem("eps*y'' + (2 + x)*y' - y = cos(x)", "y - eps*y' = 1", "y + y' = 2"),
  'jump in the source': problem("-eps*y'' + y = sign(x - 0.3)", 'y = 0', "y' = 0"),
  'jump in convection': problem("eps*y'' + (2 + sign(x - 0.41))*y' - y = x"),
  'narrow source': problem("eps*y'' + y' - y = 100*exp(-(200*(x - 0.613))^2)"),
  'fast source': problem("eps*y'' + y' - y = 60*cos(32*pi*x)"),
  'long domain': problem("eps*y'' - 3*y' - y/10 = sin(x/5)", 'y = 1', 'y = 0', [10, 50]),
  'small shifts': problem(
    "eps*y'' + y' - 2*y(x - eps/2) - 5*y + y(x + eps/2) = 0",
    'y = 1',
    'y = 1',
  ),
  'fixed shift': problem("eps*y'' + y' + 2*y(x - 0.125) - 3*y = 0", 'y = 1', 'y = 1'),
  'shift in a reaction layer': problem(
    "eps*y'' + y(x - 0.3*sqrt(eps))/4 - y = 1",
    'y = 1',
    'y = 0',
  ),
  'large delay': problem("-eps*y'' + (x + 5)*y - y(x - 1) = 1", 'y = 1', 'y = 2', [0, 2]),
  'large delay, convection': problem(
    "-eps*y'' + 3*y' - y(x - 1) = 0",
    'y = 1 + x',
    'y = 2',
    [0, 2],
  ),
  shock: problem("eps*y'' + y*y' - y = 0", 'y = -7/6', 'y = 3/2'),
  nonlinear: problem("eps*y'' + 2*y' + exp(y) = 0", 'y = 0', 'y = 0'),
};
