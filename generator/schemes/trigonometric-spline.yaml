name: trigonometric-spline
summary: A trigonometric spline with a corrected slope, and weights that cancel its leading errors.
source: >-
  G. Sangeetha, G. Mahesh and K. Phaneendra, "Numerical approach for differential-difference
  equations with layer behaviour" (2019).
row: spline(y) = spline(M)
spline:
  basis: [1, x, sin(k*x), cos(k*x)]
  weights: { outer: alpha, centre: 2*beta }
local:
  M[j]: eps*M[j] + a[j]*y'[j] + b[j]*y[j] = f[j]
  y'[j]: D1(y[j])
  y'[0]: D1(y) + omega*h*eps*(M[1] - M[-1])
options:
  alpha: { about: The weight of y'' at the outer nodes. }
  beta: { about: Half the weight of y'' at the centre. With alpha it must add up to 1/2. }
  omega: { about: The weight of the correction of the slope at the centre. }
cancel: [alpha, beta, omega]
claims: { order: 4 }
range: abs(a)*h/eps below about 2
