# yaml-language-server: $schema=../schemas/problem.json
name: A layer at each end
equation: -eps*y'' + y = 1
domain: [0, 1]
parameters: { eps: 1e-4, width: sqrt(eps) }
left: y = 0
right: y = 0
exact: 1 - (exp(-x/width) + exp((x - 1)/width))/(1 + exp(-1/width))
