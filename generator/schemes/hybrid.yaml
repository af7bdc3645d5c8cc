name: hybrid
summary: Central differences in the fine part of the mesh, and midpoint upwinding elsewhere.
row: eps*D2(y) + piecewise(a*D1(y, -1, 1) + b*y - f, fine, R[1/2], a >= 0, R[-1/2]) = 0
local:
  R[j]: a[j]*D1(y, 0, 2*j) + b[j]*(y[0] + y[2*j])/2 - f[j]
steps: unequal
claims: { order: 1 }
range: any eps on a Shishkin mesh, where its order is 2 while eps is below 1/n
