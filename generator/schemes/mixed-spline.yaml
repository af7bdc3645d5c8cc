name: mixed-spline
summary: A spline of trigonometric and exponential pieces, with free weights and a fitting factor.
source: >-
  K. Mamatha, B. S. L. Soujanya G and K. Phaneendra, "Computation method for a differential-difference
  equation with boundary layer in neuronal variability modelling using a mixed nonpolynomial spline".
row: sigma*spline(y) = spline(M)
spline:
  basis: [sin(k*x), cos(k*x), exp(k*x), exp(-k*x)]
  weights: { outer: alpha, centre: beta, node: gamma }
local:
  M[j]: eps*M[j] + a[j]*D1(y[j]) + b[j]*y[j] = f[j]
options:
  alpha: { default: 1/12, about: The weight of y'' at the outer nodes. }
  beta: { default: 5/6, about: The weight of y'' at the centre. }
  gamma: { default: -2, about: The weight of y at the centre. Any other constant is inconsistent. }
fit: { factor: sigma, exact-on: exp(-a*x/eps), with: { gamma: -2 } }
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers
