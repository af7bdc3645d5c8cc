# yaml-language-server: $schema=../schemas/problem.json
name: Coefficients named as a paper names them
description: Replace one with --set 'a(x)=1+x^2'.
equation: eps*y'' + a(x)*y' + b(x)*y = f(x)
domain: [0, 1]
parameters: { eps: 1e-4 }
functions:
  a(x): 1 + x
  b(x): -a'(x)
  f(x): exp(-x)
left: y = 0
right: y = 1
