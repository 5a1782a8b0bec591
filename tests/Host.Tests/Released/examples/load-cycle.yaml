# A load cycle with Coulomb friction, which leaves residual slip.
#
# A 2 x 1 block with no support stands on a rigid floor. It is pressed down (t up to 1), pushed from the left with 5/6
# of the force that would make it slide (t up to 2), and released from the push (t up to 3).
#
#   hemivar solve examples/load-cycle.yaml
#
# Expected: the loads at t = 3 are those of t = 1, yet the right-hand corner, the probe 'toe', has moved from
# ux = 0.00023 to 0.00041. The middle of the block sticks throughout. Open result.pvd to play the steps.
#   force on Gamma3: (0.000, 20.000)

mesh: ../meshes/block-2d.msh
model: plane-strain
refine: 1
parameters: {pressure: 10, push: 5}
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
loads:
  - {group: Gamma2, pressure: "pressure * min(t, 1)"}
  - {group: Gamma1, pressure: "push * max(0, 1 - abs(t - 2))"}
contact:
  - group: Gamma3
    laws:
      - {law: signorini}
      - {law: coulomb, mu: 0.3}
steps: {count: 15, end: 3}
probes: {toe: [2, 0]}
