name: terminal-point-as-printed
extends: terminal-point
summary: The variant of terminal-point that made the paper's tables.
driver: { name: terminal-point-as-printed, order: 0 }
defect: its condition at the terminal point expands y across the layer, so it does not converge; use terminal-point
