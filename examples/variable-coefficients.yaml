# yaml-language-server: $schema=../schemas/problem.json
name: Variable coefficients
equation: eps*y'' + (1 + x + x^2)*y' - (2 + sin(2*x))*y = exp(x)*cos(3*x)
domain: [0, 1]
parameters: { eps: 0.01 }
left: y = 1
right: y = 2
