# Delamination: a strip peeled off an adhesive whose graph is a saw-tooth.
#
# An aluminium strip of 80 x 10 mm, clamped at x = 0, is pulled up in 20 steps; the units are mm, N and MPa. The adhesive
# loses strength in jumps at openings of 0.05 and 0.15, and tears at 0.3. A downward jump breaks the smallness condition,
# and there are several stationary points. The steps follow the one that is reached by loading from rest.
#
#   hemivar solve examples/delamination.yaml
#
# Expected: the tip rises in proportion to the load, to 0.047 mm at t = 0.6, and then snaps up twice. At t = 1 it stands
# at 1.30 mm; the adhesive is torn beyond x = 31, and all three teeth are in use before that.
#   force on Gamma3: (0.0, -18.4)

mesh: ../meshes/strip.msh
model: plane-stress
parameters: {pull: 1.5}
materials:
  - {law: linear-elastic, young: 69000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {group: Gamma2, traction: [0, "pull * t"]}
contact:
  - group: Gamma3
    laws:
      - {law: signorini}
      - law: normal-table
        points: [[-0.3, 0], [-0.3, -0.8], [-0.15, -0.4], [-0.15, -1.1], [-0.05, -0.6], [-0.05, -1.2], [0, 0]]
steps: 20
probes: {tip: [80, 0]}
