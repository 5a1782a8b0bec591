# The block of block-2d.yaml creeps onto its base under a load that rises and falls, in 100 steps.
mesh: block-2d.msh
model: plane-strain
materials:
  - {law: kelvin-voigt, young: 1000, poisson: 0.3, viscosity-lambda: 100, viscosity-mu: 150}
supports:
  - {group: left}
loads:
  - {group: top, traction: ["sin(t)", "-3 * x * sin(t)"]}
contact:
  - group: bottom
    laws:
      - {law: signorini, gap: 0.002}
      - {law: coulomb, mu: 0.3}
steps: {count: 100, end: 3, write-every: 100}
