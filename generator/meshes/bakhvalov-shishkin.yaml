name: bakhvalov-shishkin
summary: Bakhvalov's grading up to Shishkin's transition, which takes the factor log(n) out of the error.
local:
  tau: 2*w*log(n)
map: piecewise(t, tau >= 1/2, -2*w*log(1 - 2*(1 - 1/n)*t), t <= 1/2, tau + (2*t - 1)*(1 - tau))
