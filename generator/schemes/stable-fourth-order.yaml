name: stable-fourth-order
summary: Central differences with their leading errors removed through the equation.
source: J. Y. Choo and D. H. Schultz, Computers and Mathematics with Applications 25 (1993) 105-123.
row: eps*corrected(D2(y)) + a*corrected(D1(y)) + b*y = f
eliminate:
  - y'''
  - y''''
claims: { order: 4 }
range: abs(a)*h/eps below about 2
