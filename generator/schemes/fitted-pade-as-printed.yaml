name: fitted-pade-as-printed
extends: fitted-pade
summary: The variant of fitted-pade that made the paper's tables.
product-rule: false
claims: { order: 2 }
defect: it treats a and b as constants, so its order is 2 where they vary; use fitted-pade
