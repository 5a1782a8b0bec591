# A crack grows along the bond of a double cantilever, and does not heal.
#
# Two arms, h = 1.5 mm thick, are bonded beyond x = 20 mm with a fracture energy of G = 0.3 N/mm. Their tips are drawn
# apart to d = 4 mm at t = 1, and brought half way back. Units: mm, N, MPa. While the crack grows, beam theory with
# I = h^3 / 12 gives the force P = sqrt(2 G^1.5 sqrt(E I) / (3 d)).
#
#   hemivar solve examples/double-cantilever.yaml
#
# Expected: P = 2.77, 2.26 and 1.96 N/mm at d = 2, 3 and 4, within 2 %. Back at d = 2 it is 0.98: the arms unload along a
# straight line. Colour contact.pvd by 'damage'.

mesh: ../meshes/double-cantilever.msh
model: plane-stress
order: 2
parameters: {lift: "2 * min(t, 6 - 5 * t)"}
materials:
  - {law: linear-elastic, young: 70000, poisson: 0.3}
supports:
  - {group: upper-tip, uy: lift}
  - {group: lower-tip, uy: -lift}
  - {group: root}
contact:
  - group: seam
    cut: true
    laws:
      - {law: signorini}
      - {law: cohesive, stiffness: 1e4, strength: 20, energy: 0.3, initial-damage: "x <= 20"}
steps: {count: 22, end: 1.1}
