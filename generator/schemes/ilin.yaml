name: ilin
summary: Il'in's scheme, central differences with the diffusion fitted to a convection layer.
row: sigma*eps*D2(y) + a*D1(y) + b*y = f
fit: { factor: sigma, exact-on: exp(-a*x/eps) }
steps: unequal
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers
