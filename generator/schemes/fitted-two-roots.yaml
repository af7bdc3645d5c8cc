name: fitted-two-roots
summary: Central differences with two factors, fitted to both solutions of the frozen equation.
row: sigma*eps*D2(y) + tau*a*D1(y) + b*y = f
local:
  r1: (-a + sqrt(a^2 - 4*eps*b))/(2*eps)
  r2: (-a - sqrt(a^2 - 4*eps*b))/(2*eps)
fit: { factor: [sigma, tau], exact-on: [exp(r1*x), exp(r2*x)] }
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection or reaction layers; more than two steps to a wave
