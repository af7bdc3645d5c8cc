# yaml-language-server: $schema=../schemas/problem.json
name: A shock whose place the equation decides
equation: eps*y'' + y*y' - y = 0
domain: [0, 1]
parameters: { eps: 0.001 }
left: y = -7/6
right: y = 3/2
