name: van-veldhuizen-fitted
extends: van-veldhuizen
summary: The Van Veldhuizen scheme with a fitting factor on the diffusion.
row: sigma*D2(y) = (M[-1/2] + M[0] + M[1/2])/3
fit: { factor: sigma, exact-on: exp(-a*x/eps) }
claims: { order: 4 }
range: h^2/eps small, unless a and f are constant and b is 0
