# yaml-language-server: $schema=../schemas/problem.json
name: A delay of half the domain
description: The delay copies the layer at x = 0 to x = 1.
equation: -eps*y'' + (x + 5)*y - y(x - 1) = 1
domain: [0, 2]
parameters: { eps: 2^-8 }
left: y = 1
right: y = 2
