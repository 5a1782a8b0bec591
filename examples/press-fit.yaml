# Press fit: a steel shaft in an aluminium hub, meshed apart.
#
# A quarter of a shaft of radius R = 20 in a hub of radius b = 40; the units are mm, N and MPa. Both are drawn at the
# same radius, and 'distance' gives the radial interference d. Lame's pressure is uniform:
# p = (d / R) / (((b^2 + R^2) / (b^2 - R^2) + nu_hub) / E_hub + (1 - nu_shaft) / E_shaft).
#
#   hemivar solve examples/press-fit.yaml
#
# Expected: p = 31.39, and so a force of p R on this quarter in x and in y. The hub's outside moves by 0.01196.
#   force on rim: (-627.8, -627.8)

mesh: ../meshes/shaft-and-hub.msh
model: plane-stress
parameters: {interference: 0.02}
materials:
  - {group: shaft, law: linear-elastic, young: 210000, poisson: 0.3}
  - {group: hub, law: linear-elastic, young: 70000, poisson: 0.33}
supports:
  - {group: horizontal, uy: 0}
  - {group: vertical, ux: 0}
contact:
  - group: rim
    against: bore
    distance: -interference
    laws:
      - {law: signorini}
probes: {outside: [40, 0]}
