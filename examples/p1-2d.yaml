# Problem P1 in 2D: a rigid base beside a piston with slip-weakening friction.
mesh: ../meshes/piston-2d.msh
model: plane-strain
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {group: Gamma2, traction: [0.8, "-9 + 5.9 * x"]}
contact:
  - group: Gamma3_1
    laws:
      - {law: signorini}
  - group: Gamma3_2
    laws:
      - {law: bounded-reaction, bound: "2 + x"}
      - {law: slip-weakening, static: 0.9, kinetic: 0.6, decay: 600}
epsilon: 1.0e-5
