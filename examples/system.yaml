# yaml-language-server: $schema=../schemas/problem.json
name: Two reacting species, with layers of two widths
equations:
  - -eps*u'' + 2*(1 + x)^2*u - v = exp(x)
  - -mu*v'' - u + 2*v = 1 + x
domain: [0, 1]
parameters: { eps: 1e-8, mu: 1e-4 }
conditions:
  - u(0) = u(1) = 0
  - v(0) = v(1) = 0
