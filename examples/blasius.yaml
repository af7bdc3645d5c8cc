# yaml-language-server: $schema=../schemas/problem.json
name: Blasius' boundary layer
description: The domain is infinite, and f grows without limit. It needs no cut-off and no guess.
equation: eps*f''' + f*f''/2 = 0
domain: [0, inf]
parameters: { eps: 1 }
left: [f = 0, f' = 0]
right: f' = 1
