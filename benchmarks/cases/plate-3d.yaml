# A thin plate pressed onto a rigid base by part of its load and lifted by the rest. A whole face is in contact,
# so about a third of all nodes are contact nodes. The mesh is block-3d.geo with a small height.
mesh: plate-3d.msh
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: left}
loads:
  - {group: top, traction: [0.2, 0.05, "-1 - 1.5 * sin(12 * x) * cos(6 * y)"]}
contact:
  - group: bottom
    laws:
      - {law: signorini}
      - {law: coulomb, mu: 0.3}
epsilon: 0
