name: b-spline
summary: Collocation of a cubic spline at the nodes, with an artificial viscosity.
row: jump(w') = 0
cell:
  basis: [1, x, x^2, x^3]
  ends: eta*w'' + a*w' + b*w = f
local:
  eta[j]: a[j]*h/2*coth(a[j]*h/(2*eps))
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers
