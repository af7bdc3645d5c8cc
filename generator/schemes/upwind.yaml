name: upwind
summary: A one-sided slope, taken on the side that the sign of a calls for.
row: eps*D2(y) + (a + abs(a))/2*D1(y, 0, 1) + (a - abs(a))/2*D1(y, -1, 0) + b*y = f
steps: unequal
claims: { order: 1 }
range: stable for any eps, but smears a layer unless the mesh is graded
