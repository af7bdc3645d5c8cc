name: terminal-point
extends: stable-fourth-order
summary: A fine mesh in the layer and a coarse one outside, joined by the equation itself (our repair).
source: >-
  G. F. Duressa and Y. N. Reddy, "Domain decomposition method for singularly perturbed differential
  difference equations with layer behavior" (2015).
driver: { name: terminal-point, order: 2 }
options:
  tp: { about: 'The width of the inner part, in units of eps. By default it is searched for.' }
  inner: { about: 'The number of steps in the inner part. By default, half of them.' }
  tolerance: { about: The change in the profile at which the search for tp stops. }
claims: { order: 4 }
uniform-order: 2
range: any eps, for one convection layer at either end
