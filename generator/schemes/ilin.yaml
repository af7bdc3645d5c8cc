name: ilin
summary: Central differences with the diffusion fitted to a convection layer.
source: A. M. Il'in, Mathematical Notes 6 (1969) 596-602.
row: sigma*eps*D2(y) + a*D1(y) + b*y = f
fit: { factor: sigma, exact-on: exp(-a*x/eps) }
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers
