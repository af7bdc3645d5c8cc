name: fitted-stable-central-as-printed
extends: fitted-stable-central
summary: The variant of fitted-stable-central that made the paper's tables.
scale: { part: convection, power: 2, by: 2*h }
fit: { exact-on: exp(-(a/eps - b/a)*x), with: { b: 0 }, at: left }
claims: { order: 0 }
defect: its fitting factor does not tend to 1, so it does not converge; use fitted-stable-central
