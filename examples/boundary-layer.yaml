# yaml-language-server: $schema=../schemas/problem.json
name: A layer at the left end
equation: eps*y'' + y' = 1 + 2*x
domain: [0, 1]
parameters: { eps: 0.01 }
left: y = 0
right: y = 1
exact: x*(x + 1 - 2*eps) + (2*eps - 1)*(1 - exp(-x/eps))/(1 - exp(-1/eps))
