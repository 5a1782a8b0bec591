# Problem P2 in 3D: a crushable layer on a rigid base, with friction that grows with penetration.
#
# The pad of p2-2d.yaml, 1 deep. Its friction bound grows more slowly than in 2D, so that the smallness condition holds.
#
#   hemivar solve examples/p2-3d.yaml
#
# Expected, along x: open; in the soft layer; on the falling branch; hardening; on the rigid base. The pad also spreads
# sideways, so it sticks only in a small patch near x = 2.
#   force on Gamma3: (0.749, -0.004, 3.738)

mesh: ../meshes/pad-3d.msh
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {body-force: [0, 0, "14 - 27 * x"]}
  - {group: Gamma2, traction: [5.65, 0, 0]}
contact:
  - group: Gamma3
    laws:
      - {law: signorini, gap: 0.01}
      - {law: normal-table, points: [[0, 0], [0.003, 2], [0.007, 1.8], [0.012, 4]]}
      - {law: penetration-friction, bound: "90 * max(r, 0)"}
epsilon: 1.0e-4
