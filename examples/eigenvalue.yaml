# yaml-language-server: $schema=../schemas/problem.json
name: An eigenvalue of Mathieu's equation
description: The start and the guess select the mode, and the third condition fixes its size.
equation: y'' + (lambda - 2*q*cos(2*x))*y = 0
domain: [0, pi]
parameters: { q: 5 }
find: { lambda: 15 }
guess: cos(4*x)
conditions:
  - y'(0) = y'(pi) = 0
  - y(0) = 1
