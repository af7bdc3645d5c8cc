name: cubic-spline
summary: The slope continuity of a cubic spline, with slopes from the parabola through the nodes.
row: spline(y) = spline(M)
spline:
  basis: [1, x, x^2, x^3]
local:
  M[j]: eps*M[j] + a[j]*D1(y[j]) + b[j]*y[j] = f[j]
steps: unequal
claims: { order: 2 }
range: abs(a)*h/eps below 2 in every cell; it oscillates on the coarse part of a graded mesh
