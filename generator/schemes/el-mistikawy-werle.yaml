name: el-mistikawy-werle
summary: In each cell the exact solution for mean coefficients, with a continuous slope at the node.
row: jump(w') = 0
cell: { equation: eps*w'' + p*w' = G }
local:
  p[j]: (a[j - 1/2] + a[j + 1/2])/2
  R[j]: f[j] - b[j]*y[j]
  G[j]: (R[j - 1/2] + R[j + 1/2])/2
steps: unequal
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers; order 2 for all eps where b is 0 at the layer
