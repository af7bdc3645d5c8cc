name: compact-seventh-order
summary: Collocation at seven equally spaced points in each interval. Its order at the nodes is 8.
source: >-
  K. Phaneendra and G. Mahesh, "Solution of two parameters singular perturbation problem using higher
  order compact numerical method" (2017), after D. Peng, J. Comput. Phys. 120 (1995) 253-259.
collocation: { equal: 7 }
claims: { order: 8 }
range: h below about three widths of the thinnest layer; any eps on a graded mesh
