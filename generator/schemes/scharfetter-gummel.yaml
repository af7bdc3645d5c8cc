name: scharfetter-gummel
summary: A balance of fluxes, each of which is constant in its cell.
row: jump(eps*w' + a*w)/h + (b - a')*y = f
cell: { equation: eps*w'' + a*w' = 0 }
steps: unequal
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers
