name: central
summary: Central differences.
row: eps*D2(y) + a*D1(y, -1, 1) + b*y = f
steps: unequal
claims: { order: 2 }
range: abs(a)*h/eps below 2; any eps on a Shishkin or Bakhvalov mesh
