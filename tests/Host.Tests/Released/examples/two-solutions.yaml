# Two solutions of one problem: a glued block that may hold or let go.
#
# The top of a 1 x 1 block is lifted by 0.003. Its bottom is glued to a rigid base by a bond that carries 4 at an opening
# of 0.001, and nothing beyond 0.002. The bond falls so steeply that the smallness condition fails.
#
#   hemivar check examples/two-solutions.yaml
#   hemivar solve examples/two-solutions.yaml --starts 20
#
# Expected: two stable solutions, both known by hand, since with poisson = 0 the block is a spring of stiffness 1000.
# The bond holds, at an opening of 0.0006 and with the energy 0.0036; or it is broken, the block is unstressed, and the energy
# is 0.004, the work of breaking it. The ordinary solve finds the first. A start may also land on an unstable
# solution between them, such as a tilted block whose bond is breaking at one end.
#   force on Gamma3: (0.000, -2.400)

mesh: ../meshes/square-2d.msh
model: plane-strain
materials:
  - {law: linear-elastic, young: 1000, poisson: 0}
supports:
  - {group: Gamma1, ux: 0, uy: 0.003}
contact:
  - group: Gamma3
    laws:
      - {law: signorini}
      - {law: normal-table, points: [[-0.002, 0], [-0.001, -4], [0, 0]]}
