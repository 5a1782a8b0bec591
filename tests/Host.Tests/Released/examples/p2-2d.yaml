# Problem P2 in 2D: a crushable layer on a rigid base, with friction that grows with penetration.
#
# A 2 x 1 pad is glued to a plate above it, and pushed from the left. A body force lifts its left end and presses its
# right end into a layer 0.01 thick. The layer's pressure rises to 2, falls while it crushes, and rises again.
#
#   hemivar solve examples/p2-2d.yaml
#
# Expected, from left to right: open; in the soft layer; on the falling branch (0.003 < r < 0.007); hardening; on the
# rigid base (r > 0.01). The pad slips except at its right end. 'hemivar check' finds that the smallness condition holds.
#   force on Gamma3: (0.567, 4.270)

mesh: ../meshes/pad-2d.msh
model: plane-strain
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {body-force: [0, "16 - 30 * x"]}
  - {group: Gamma2, traction: [7.2, 0]}
contact:
  - group: Gamma3
    laws:
      - {law: signorini, gap: 0.01}
      - {law: normal-table, points: [[0, 0], [0.003, 2], [0.007, 1.8], [0.012, 4]]}
      - {law: penetration-friction, bound: "150 * max(r, 0)"}
epsilon: 1.0e-4
