# Hertz between two bodies: a steel roller pressed on a bronze one.
#
# Quarters of two cylinders of radius 10 and 15; the units are mm, N and MPa. Only the contact holds the upper one. The
# whole roller carries P = 2 x load per length. With 1 / R = 1 / 10 + 1 / 15 and 1 / E* the sum of (1 - nu^2) / E, Hertz
# gives the half-width a = sqrt(4 P R / (pi E*)) and the pressure p = 2 P / (pi a) sqrt(1 - x^2 / a^2).
#
#   hemivar solve examples/hertz-pair.yaml
#
# Expected: contact up to a = 0.238 and a peak pressure of 1603. Naming the two rims the other way round gives the same.

mesh: ../meshes/two-rollers.msh
model: plane-strain
parameters: {load: 300}
materials:
  - {group: upper, law: linear-elastic, young: 210000, poisson: 0.3}
  - {group: lower, law: linear-elastic, young: 110000, poisson: 0.34}
supports:
  - {group: axis, ux: 0}
  - {group: base, uy: 0}
loads:
  - {group: top, force: [0, -load]}
contact:
  - group: upper_rim
    against: lower_rim
    laws:
      - {law: signorini}
