name: streamline-diffusion
summary: Linear finite elements, with the residual also tested along the flow.
weak:
  form: -eps*y'*v' + (a*y' + b*y - f)*(v - delta[j]*a*v')
  quadrature: simpson
local:
  z[j]: a[j]*h[j]/(2*eps)
  delta[j]: h[j]/(2*a[j])*(coth(z[j]) - 1/z[j])
steps: unequal
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers
