# block-2d.yaml in a Hencky material that yields over much of the block, so the stiffness changes at every iteration.
mesh: block-2d.msh
model: plane-strain
materials:
  - {law: hencky, young: 1000, poisson: 0.3, yield: 3, hardening: 0.1}
supports:
  - {group: left}
loads:
  - {group: top, traction: [1, "-3 * x"]}
contact:
  - group: bottom
    laws:
      - {law: signorini, gap: 0.002}
      - {law: coulomb, mu: 0.3}
epsilon: 0
