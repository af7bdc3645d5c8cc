name: fitted-fourth-order
summary: Corrected central differences with a fitting factor on the diffusion.
source: D. Kumara Swamy, K. Phaneendra and Y. N. Reddy, Khayyam Journal of Mathematics 4 (2018) 110-122.
row: sigma*eps*corrected(D2(y)) + a*corrected(D1(y)) + b*y = f
eliminate:
  - y'''
  - y''''
fit: { factor: sigma, exact-on: exp(-a*x/eps) }
claims: { order: 4 }
range: abs(a)*h/eps away from the pole at 3.46
