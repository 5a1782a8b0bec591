# The block of block-2d.yaml creeps onto its base under a load that rises and falls, in 100 steps.
mesh: block-2d.msh
model: plane-strain
parameters: {count: 100}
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
steps: {count: count, end: 0.03 * count, write-every: count}
