name: sixth-order-compact
summary: Central differences with two error terms each removed through the equation.
row: eps*y'' + a*y' + b*y = f
derivatives:
  y': corrected(corrected(D1(y)))
  y'': corrected(corrected(D2(y)))
eliminate:
  - y'''
  - y''''
  - y'''''
  - y''''''
claims: { order: 6 }
range: abs(a)*h/eps below about 2
