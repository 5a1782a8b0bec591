# Signorini's problem with an exact solution and a free boundary, for convergence studies.
#
# A 1 x 1 block rests on a rigid, frictionless base. Its other sides are moved as in Westergaard's solution of plane
# elasticity for the stress function -load (x - edge + i y)^(1/2), which is then the solution everywhere.
#
#   hemivar solve examples/free-boundary.yaml
#   hemivar study examples/free-boundary.yaml
#
# Expected: the block lifts off for x < edge, and presses on the base with load (x - edge)^(1/2) beyond. No mesh has a node
# at the edge. The error falls with order 1 in h.

mesh: ../meshes/square-2d.msh
model: plane-strain
parameters:
  edge: 1 / sqrt(5)
  load: 10
  nu: 0.3
  mu: 400
  radius: sqrt((x - edge)^2 + y^2)
  angle: atan2(y, x - edge)
  scale: load * sqrt(radius) / (2 * mu)
  exact_x: scale * (y * sin(angle / 2) - 2 / 3 * (1 - 2 * nu) * radius * cos(1.5 * angle))
  exact_y: scale * (y * cos(angle / 2) - 4 / 3 * (1 - nu) * radius * sin(1.5 * angle))
materials:
  - {law: linear-elastic, young: 2 * mu * (1 + nu), poisson: nu}
supports:
  - {group: [Gamma1, Gamma2], ux: exact_x, uy: exact_y}
contact:
  - group: Gamma3
    laws:
      - {law: signorini}
exact: [exact_x, exact_y]
