# yaml-language-server: $schema=../schemas/problem.json
name: LaTeX, pasted as it is
equation: \varepsilon u''(t) + \frac{1}{2} u'(t) - e^{-t} u(t-\delta) = \cos(\pi t)
domain: [0, 1]
parameters: { ε: 10^-3, δ: ε/2 }
left: u(t) = 1 + t
right: u(1) + ε u′(1) = 0
