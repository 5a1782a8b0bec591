# Problem P1 in 2D: a rigid base beside a piston with slip-weakening friction.
#
# A 2 x 1 block is clamped at x = 0. The load on its top lifts it near the clamp and presses it down at the free end.
# Its left half rests on a frictionless rigid base (Gamma3_1). Its right half is held by a piston (Gamma3_2), which does
# not move until the pressure reaches 12, and whose friction falls from 3 towards 2.5 as it slips.
#
#   hemivar solve examples/p1-2d.yaml
#
# Expected: the base is open up to x = 0.5 and closed beyond. The piston holds up to x = 1.5 and gives way beyond;
# it sticks in the middle and slips at both ends. 'hemivar check' finds that the smallness condition holds.
#   force on Gamma3_1: (0.000, 0.444)
#   force on Gamma3_2: (0.597, 9.668)

mesh: ../meshes/piston-2d.msh
model: plane-strain
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {group: Gamma2, traction: [0, "8 - 12 * x"]}
contact:
  - group: Gamma3_1
    laws:
      - {law: signorini}
  - group: Gamma3_2
    laws:
      - {law: bounded-reaction, bound: 12}
      - {law: slip-weakening, static: 3, kinetic: 2.5, decay: 200}
epsilon: 1.0e-5
