// Follows the flux through the wall as eps falls. Run: node examples/sweep.mjs
import { compile } from 'layerfit';

const model = compile({
  equation: "eps*y'' + (1 + x)*y' - y(x - delta) = 0",
  domain: [0, 1],
  parameters: { eps: 0.1, delta: 0.25 },
  left: 'y = 0',
  right: 'y = 1',
});

for (const eps of [1e-2, 1e-4, 1e-6, 1e-8]) {
  const solution = model.solve({ set: { eps } });
  const flux = eps * solution.slopeAt(0);
  console.log(`eps = ${eps}: flux ${flux.toFixed(6)} on ${solution.x.length - 1} intervals`);
}
