name: shishkin-1
summary: Shishkin's piecewise equal mesh for a scheme of order 1, with its transition at w*log(n).
local:
  tau: min(1/2, w*log(n))
map: piecewise(2*tau*t, t <= 1/2, tau + (2*t - 1)*(1 - tau))
