name: hodie
summary: Weights of y and of f that make the row exact for every quartic, with varying coefficients.
row: p_m*y[-1] + p_0*y[0] + p_p*y[1] = q_m*f[-1] + (1 - q_m - q_p)*f[0] + q_p*f[1]
fit:
  factor: [p_m, p_0, p_p, q_m, q_p]
  exact-on: [1, x, x^2, x^3, x^4]
  coefficients: varying
steps: unequal
claims: { order: 4 }
range: abs(a)*h/eps below about 2
