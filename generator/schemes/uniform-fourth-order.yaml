name: uniform-fourth-order
summary: Our repair of fitted-fourth-order. It fits the correction of the slope, and has no pole.
row: eps*corrected(D2(y)) + a*(D1(y) - (1 + sigma)*h^2/12*y''') + b*y = f
eliminate:
  - y'''
  - y''''
fit: { factor: sigma, exact-on: exp(-a*x/eps) }
claims: { order: 4 }
uniform-order: 1
range: any eps, for convection layers
