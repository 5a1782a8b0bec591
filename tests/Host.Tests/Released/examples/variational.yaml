# A purely variational inequality (j = 0): an elastic layer on a rigid base, with friction.
#
# The pad of p2-2d.yaml on a layer 0.006 thick whose pressure only rises. Every law is a penalty operator or a convex
# functional. With no epsilon given, the rigid base is enforced exactly.
#
#   hemivar solve examples/variational.yaml
#
# Expected, from left to right: open up to x = 0.35; slipping in the layer; sticking from x = 1 to 1.75; slipping again.
# The pad lies on the rigid base from x = 1.3.
#   force on Gamma3: (-0.118, 7.895)

mesh: ../meshes/pad-2d.msh
model: plane-strain
refine: 1
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1}
loads:
  - {body-force: [0, "16 - 30 * x"]}
  - {group: Gamma2, traction: [6.8, 0]}
contact:
  - group: Gamma3
    laws:
      - {law: signorini, gap: 0.006}
      - {law: normal-compliance, stiffness: 500}
      - {law: penetration-friction, bound: "180 * max(r, 0)"}
