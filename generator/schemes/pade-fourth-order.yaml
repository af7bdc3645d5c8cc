name: pade-fourth-order
summary: Pade approximations of both derivatives, for twin layers and oscillatory solutions.
source: >-
  G. File, G. Gadisa, T. Aga and Y. N. Reddy, American Journal of Numerical Analysis 5(1) (2017) 1-10,
  doi:10.12691/ajna-5-1-1.
row: eps*D2(y)/(1 + h^2/12*D2) + a*D1(y)/(1 + h^2/6*D2) + b*y = f
eliminate:
  - y'''
  - y''''
claims: { order: 4 }
range: h^2*abs(b)/eps and abs(a)*h/eps below about 1
