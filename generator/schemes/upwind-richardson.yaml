name: upwind-richardson
extends: upwind
summary: Upwinding, with its first-order error removed by extrapolation.
extrapolate: 1
claims: { order: 2 }
range: any eps on a Shishkin mesh
