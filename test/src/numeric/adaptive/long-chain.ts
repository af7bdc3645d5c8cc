/** Solves a chain of 30 unknowns, with layers of 30 widths, and prints its error and the peak of memory. */
import { solve } from '../../../../src/index.js';

const names = Array.from({ length: 30 }, (_, j) => `u${j}`);
const widthOf = (j: number) => (j + 2) * 1e-8;
const layerOf = (j: number) => `exp(-${j % 2 ? 'x' : '(1 - x)'}/${widthOf(j)})`;
const missOf = (j: number) => (names[j] ? `(${names[j]} - x - ${layerOf(j)})` : '0');
const equations = names.map(
  (u, j) =>
    `-${widthOf(j)}*${u}'' ${j % 2 ? '-' : '+'} (${u}' - 1) + 3*${missOf(j)} = ${missOf(j - 1)} + ${missOf(j + 1)}`,
);
const conditions = names.flatMap((u, j) => [`${u}(0) = ${j % 2}`, `${u}(1) = ${2 - (j % 2)}`]);
const solution = solve({ equations, conditions, domain: [0, 1] });
const errors = names.flatMap((u, j) =>
  [...solution.x].map((x) =>
    Math.abs(solution.of(u).at(x) - x - Math.exp(-(j % 2 ? x : 1 - x) / widthOf(j))),
  ),
);
console.log(
  JSON.stringify({ error: Math.max(...errors), megabytes: process.resourceUsage().maxRSS / 1024 }),
);
