name: fitted-large-delay
summary: Central differences fitted to a reaction layer, with the delay taken as a whole number of steps.
source: >-
  A. H. Ejere, G. F. Duressa, M. M. Woldaregay and T. G. Dinka, "An exponentially fitted numerical
  scheme via domain decomposition for solving singularly perturbed differential equations with large
  negative shift", Journal of Mathematics (2022).
row: sigma*eps*D2(y) + a*D1(y) + b*y = f
fit: { factor: sigma, exact-on: exp(-x*sqrt(-b/eps)) }
shifts: exact
claims: { order: 2 }
range: b < 0 and no convection; h below sqrt(eps) where a delay copies a layer
