# block-3d.yaml with a ball inside that is 10,000 times stiffer.
mesh: inclusion-3d.msh
materials:
  - {group: matrix, law: linear-elastic, young: 1000, poisson: 0.3}
  - {group: ball, law: linear-elastic, young: 1e7, poisson: 0.3}
supports:
  - {group: left}
loads:
  - {group: top, traction: [1, 0.3, "-3 * x"]}
contact:
  - group: bottom
    laws:
      - {law: signorini, gap: 0.002}
      - {law: coulomb, mu: 0.3}
epsilon: 0
