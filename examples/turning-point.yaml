# yaml-language-server: $schema=../schemas/problem.json
name: An interior layer at a turning point
equation: eps*y'' + x*y' = 0
domain: [-1, 1]
parameters: { eps: 1e-4 }
left: y = -1
right: y = 1
exact: erf(x/sqrt(2*eps))/erf(1/sqrt(2*eps))
