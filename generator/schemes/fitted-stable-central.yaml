name: fitted-stable-central
summary: Central differences with a corrected slope, and a fitting factor on the collected diffusion.
source: >-
  L. Sirisha and Y. N. Reddy, American Journal of Numerical Analysis 2(5) (2014) 136-143,
  doi:10.12691/ajna-2-5-1.
row: eps*D2(y) + a*corrected(D1(y)) + b*y = f
eliminate:
  - y'''
fit: { factor: sigma, multiplies: diffusion, exact-on: exp(-a*x/eps) }
claims: { order: 2 }
range: h^2*abs(a' + b)/eps below about 1
