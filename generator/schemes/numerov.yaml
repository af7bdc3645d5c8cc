name: numerov
summary: Numerov's scheme, with weights that are exact for quartics on any two steps.
row: D2(y) = w_m*M[-1] + w_0*M[0] + w_p*M[1]
local:
  M[j]: eps*M[j] + b[j]*y[j] = f[j]
fit: { factor: [w_m, w_0, w_p], exact-on: [x^2, x^3, x^4], coefficients: varying }
without: [a]
steps: unequal
claims: { order: 4 }
range: no convection; h^2*abs(b)/eps below about 1, or any eps on a graded mesh
