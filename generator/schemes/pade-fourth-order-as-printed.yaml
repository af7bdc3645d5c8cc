name: pade-fourth-order-as-printed
extends: pade-fourth-order
summary: The variant of pade-fourth-order that made the paper's tables.
scale: { part: convection, power: 4, by: -1 }
claims: { order: 4 }
defect: the h^4 term of its convection has the wrong sign; use pade-fourth-order
