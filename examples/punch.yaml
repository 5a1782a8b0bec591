# A rigid punch that is pressed on by a force, and then dragged.
#
# A cylinder of radius R = 10 is pressed on a slab with P = 2 (t up to 1). How deep it goes is found with the solution.
# Then it is moved to the right under the same force (t up to 2), until all of the contact slips.
#
#   hemivar solve examples/punch.yaml
#
# Expected: with E* = E / (1 - nu^2), Hertz gives a half-width of (4 P R / (pi E*))^(1/2) = 0.152 and a peak pressure of
# 8.36. The summary has the depth in 'obstacle_displacement'. In the end the drag is mu P.
#   force on Gamma3: (0.60, -2.00)

mesh: ../meshes/slab-2d.msh
model: plane-strain
parameters: {load: 2, travel: 0.005}
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
contact:
  - group: Gamma3
    obstacle: {shape: cylinder, center: [0, 10], radius: 10, fy: "-load * min(t, 1)", ux: "travel * max(t - 1, 0)"}
    laws:
      - {law: signorini}
      - {law: coulomb, mu: 0.3}
steps: {count: 10, end: 2}
