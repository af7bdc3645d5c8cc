# yaml-language-server: $schema=../schemas/problem.json
name: A thin beam under tension, clamped at the left and hinged at the right
equation: eps*y'''' - y'' = piecewise(1, x < 1/2, 0)
domain: [0, 1]
parameters: { eps: 1e-6 }
left: [y = 0, y' = 0]
right: [y = 0, y'' = 0]
