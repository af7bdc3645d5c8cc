name: hodie
summary: Weights of y and of f that make the row exact for every quartic, with varying coefficients.
row: pm*y[-1] + p0*y[0] + pp*y[1] = qm*f[-1] + (1 - qm - qp)*f[0] + qp*f[1]
fit:
  factor: [pm, p0, pp, qm, qp]
  exact-on: [1, x, x^2, x^3, x^4]
  coefficients: varying
steps: unequal
claims: { order: 4 }
range: abs(a)*h/eps below about 2
