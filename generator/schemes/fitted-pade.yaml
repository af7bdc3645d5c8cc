name: fitted-pade
extends: pade-fourth-order
summary: Pade approximations of both derivatives, with a fitting factor on the collected diffusion.
source: >-
  M. Ayalew, G. G. Kiltu and G. F. Duressa, "Fitted numerical scheme for second-order singularly
  perturbed differential-difference equations with mixed shifts", Abstract and Applied Analysis (2021).
fit: { factor: sigma, multiplies: diffusion, exact-on: exp(-a*x/eps) }
claims: { order: 4 }
range: h^2*abs(b)/eps and h^2*abs(a')/eps below about 1
