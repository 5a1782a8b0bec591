# The block of block-2d.yaml is rubbed to and fro on its base, and wears, in 100 steps.
mesh: block-2d.msh
model: plane-strain
parameters: {count: 100}
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: left}
loads:
  - {group: top, traction: ["3 * sin(t)", "-3 * x"]}
contact:
  - group: bottom
    state:
      wear: {rate: "0.01 * p * ds / dt"}
    laws:
      - {law: signorini, gap: "0.002 + wear"}
      - {law: coulomb, mu: 0.3}
steps: {count: count, end: 0.12 * count, write-every: count}
