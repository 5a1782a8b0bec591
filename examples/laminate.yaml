# Delamination of a laminate: two plies are peeled apart, and the bond between them remembers how far it was opened.
#
# A double cantilever beam with arms of h = 1.5; the units are mm, N and MPa. 'cut' parts the mesh along the seam. Beyond
# x = 20 a bond holds it, which softens from its strength to nothing and so takes the energy Gc = 0.3 per area. The tips
# are drawn apart to d = 3, and then brought half way back. While the crack grows, beam theory with I = h^3 / 12 gives the
# force P = sqrt(2 Gc^1.5 sqrt(E I) / (3 d)).
#
#   hemivar solve examples/laminate.yaml
#
# Expected: the force on the upper tip falls as the crack grows, to P = 2.77 at d = 2 (t = 2) and 2.26 at d = 3 (t = 3).
# At the end it is half of that, since the broken bond does not heal.

mesh: ../meshes/laminate.msh
model: plane-stress
parameters:
  strength: 20
  peak: 0.002                  # the opening at the strength
  broken: 2 * 0.3 / strength   # the opening at which nothing is left
  opening: "min(t, 12 - 3 * t)"
materials:
  - {law: linear-elastic, young: 70000, poisson: 0.3}
supports:
  - {group: upper_tip, uy: opening / 2}
  - {group: lower_tip, uy: -opening / 2}
  - {group: root}
contact:
  - group: seam
    cut: true
    state:
      opened: {next: "max(opened, -r)"}
    laws:
      - {law: signorini}
      - law: normal-formula
        pressure: "(x > 20) * min(r, 0) * strength * min(1, max(broken - opened, 0) / (broken - peak)) / max(opened, peak)"
steps: {count: 14, end: 3.5}
