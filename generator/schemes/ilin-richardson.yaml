name: ilin-richardson
extends: ilin
summary: Il'in's scheme, extrapolated for the first-order error that it has where eps is far below h.
extrapolate: 1
claims: { order: 2 }
uniform-order: 1
range: any eps, for convection layers; order 2 where eps is far below h
