# Problem P2 in 2D: a soft, nonmonotone layer on a rigid base, with friction that grows with penetration.
mesh: ../meshes/block-2d.msh
model: plane-strain
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {body-force: [0, -0.5]}
  - {group: Gamma2, traction: [1.1, "-3 * x"]}
contact:
  - group: Gamma3
    laws:
      - {law: signorini, gap: 0.03}
      - {law: normal-table, points: [[0, 0], [0.008, 1.2], [0.02, 1.02], [0.05, 4]]}
      - {law: penetration-friction, bound: "12 * max(r, 0)"}
epsilon: 1.0e-4
