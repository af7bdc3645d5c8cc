name: galerkin
summary: Linear finite elements, with Simpson's rule in each cell.
weak:
  form: -eps*y'*v' + (a*y' + b*y - f)*v
  quadrature: simpson
steps: unequal
claims: { order: 2 }
range: abs(a)*h/eps below 2; any eps on a Shishkin or Bakhvalov mesh
