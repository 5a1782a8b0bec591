# Problem P1 in 3D: a rigid base beside a piston with slip-weakening friction.
#
# The block of p1-2d.yaml, 1 deep, with a small sideways load as well. Friction weakens more slowly than in 2D, because
# a beam that can bend sideways has a smaller tangential eigenvalue, and the smallness condition is to hold.
#
#   hemivar solve examples/p1-3d.yaml
#
# Expected: the base opens near the clamp. The piston holds near the middle of the block and gives way at the free end;
# it sticks along its centre line and slips at its sides.
#   force on Gamma3_1: (0.000, 0.000, 0.577)
#   force on Gamma3_2: (0.648, -0.293, 9.533)

mesh: ../meshes/piston-3d.msh
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {group: Gamma2, traction: [0, 0.3, "8 - 12 * x"]}
contact:
  - group: Gamma3_1
    laws:
      - {law: signorini}
  - group: Gamma3_2
    laws:
      - {law: bounded-reaction, bound: 12}
      - {law: slip-weakening, static: 3, kinetic: 2.5, decay: 50}
epsilon: 1.0e-5
