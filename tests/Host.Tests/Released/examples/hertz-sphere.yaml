# Hertz, axisymmetric: an elastic sphere pressed on a rigid plane.
#
# The mesh of hertz.yaml, turned about the axis x = 0. The sphere of radius R = 1 carries P = pi R^2 x load.
# With E* = E / (1 - nu^2), Hertz gives the radius of contact from a^3 = 3 P R / (4 E*), and the peak 3 P / (2 pi a^2).
#
#   hemivar solve examples/hertz-sphere.yaml
#
# Expected: contact up to a = 0.0475 and a peak pressure of 33.24. Forces are for the full turn.
#   force on Gamma3: (0.000, 0.157)

mesh: ../meshes/quarter-disc.msh
model: axisymmetric
parameters: {load: 0.05}
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1, ux: 0}
loads:
  - {group: Gamma2, pressure: load}
contact:
  - group: Gamma3
    obstacle: {shape: plane, point: [0, 0], normal: [0, 1]}
    laws:
      - {law: signorini}
