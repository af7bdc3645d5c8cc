name: vulanovic
summary: A rational grading in the layer, continued from t = s by its tangent through (1, 1).
local:
  c: 2*w
  s: (1/2 - sqrt(c/2*(1/2 + c)))/(1 + c)
map: piecewise(t, c >= 1/2, c*t/(1/2 - t), t <= s, 1 - c/2*(1 - t)/(1/2 - s)^2)
