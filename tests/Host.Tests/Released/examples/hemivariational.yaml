# A purely hemivariational inequality (phi = 0): a bond that weakens as it opens and as it slips.
#
# A 2 x 1 block, clamped at x = 0 and glued to a rigid base, is pressed down near the clamp and lifted at its free end.
# The bond's pull peaks at an opening of 0.003 and then fades. Both of its laws are nonconvex potentials.
#
#   hemivar solve examples/hemivariational.yaml
#
# Expected: on the base up to x = 0.6, and sticking up to x = 0.45. Beyond, the bond is stretched, and from x = 1.05 it
# is on its falling branch. 'hemivar check' finds that the smallness condition holds.
#   force on Gamma3: (-3.062, 1.405)

mesh: ../meshes/block-2d.msh
model: plane-strain
refine: 1
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {group: Gamma2, traction: [0, "-12 + 9.5 * x"]}
contact:
  - group: Gamma3
    laws:
      - {law: signorini}
      - {law: normal-formula, pressure: "180 * min(r, 0) * exp(min(r, 0) / 0.003)"}
      - {law: slip-weakening, static: 2, kinetic: 1.8, decay: 100}
