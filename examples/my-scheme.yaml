# yaml-language-server: $schema=../schemas/scheme.json
# Numerov's weights for b*y and f, with the diffusion fitted to a convection layer.
name: my-scheme
row: sigma*eps*D2(y) + a*D1(y) + b*y + h^2/12*D2(b*y) = f + h^2/12*D2(f)
fit: { factor: sigma, exact-on: exp(-a*x/eps) }
claims: { order: 2 }
