name: van-veldhuizen
summary: Simpson's relation for y'', with values at the half points.
source: >-
  K. Phaneendra, Y. N. Reddy and Hari Shankar Prasad, "Fitted Van Veldhuizen finite difference method
  for singular perturbation problems with layer behaviour", after M. van Veldhuizen (1979).
row: D2(y) = (M[-1/2] + M[0] + M[1/2])/3
local:
  M[j]: eps*M[j] + a[j]*y'[j] + b[j]*y[j] = f[j]
  y[j]: (y[0] + y[2*j])/2 - h^2/8*M[j]
  y'[j]: D1(y, 0, 2*j)
  y'[0]: D1(y) - h/4*(M[1/2] - M[-1/2])
claims: { order: 4 }
range: abs(a)*h/eps below about 2
