# A viscoelastic block on a floor whose friction falls with the rate of slip.
#
# A 2 x 1 Kelvin-Voigt block is pressed down with a force of 8, and its top is dragged to the right at a steady speed.
# The coefficient of friction falls from 0.5 at rest towards 0.3 in fast slip.
#
#   hemivar solve examples/viscoelastic-block.yaml
#   hemivar study examples/viscoelastic-block.yaml
#
# Expected: at first the block creeps in shear, so its base lags behind its top, and the slow slip meets a friction force
# of 3.30. As the creep dies away the force falls towards that of steady sliding, 8 (0.3 + 0.2 / e) = 2.989.
#   force on Gamma3: (-2.999, 8.000)

mesh: ../meshes/block-2d.msh
model: plane-strain
parameters: {speed: 0.02}
materials:
  - {law: kelvin-voigt, young: 1000, poisson: 0.3, viscosity-lambda: 300, viscosity-mu: 200}
supports:
  - {group: Gamma2, ux: "speed * t"}
loads:
  - {group: Gamma2, pressure: 4}
contact:
  - group: Gamma3
    laws:
      - {law: signorini}
      - {law: rate-weakening, static: 0.5, kinetic: 0.3, speed: 0.02}
steps: {count: 8, end: 2}
probes: {toe: [2, 0]}
