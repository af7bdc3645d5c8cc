# yaml-language-server: $schema=../schemas/problem.json
name: A small delay and a small advance
description: The conditions also give y beyond the ends, where the shifted terms reach.
equation: eps*y'' + y' - 2*y(x - delta) - 5*y + y(x + eta) = 0
domain: [0, 1]
parameters: { eps: 0.01, delta: 0.5*eps, eta: 0.5*eps }
left: y = 1
right: y = 1
