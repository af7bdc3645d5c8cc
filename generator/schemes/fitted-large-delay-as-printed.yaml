name: fitted-large-delay-as-printed
extends: fitted-large-delay
summary: The variant of fitted-large-delay that made the paper's tables.
driver: { name: large-delay-as-printed, order: 0 }
defect: it drops eps on half of the domain, so it does not converge; use fitted-large-delay
