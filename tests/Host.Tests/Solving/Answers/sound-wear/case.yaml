# A clamped block is rubbed to and fro on a floor, and wears. Wear lowers the pressure, and so the friction, but smoothly: the path has
# no jump and is stable.
mesh: block.msh
model: plane-strain
order: 2
materials: [{law: linear-elastic, young: 1000, poisson: 0.3}]
supports: [{where: "x < 1e-9"}]
loads: [{where: "y > 1 - 1e-9", traction: ["3 * sin(t)", "-3 * x"]}]
contact:
  - where: "y < 1e-9"
    state: {wear: {rate: "0.01 * p * ds / dt"}}
    laws: [{law: signorini, gap: "0.002 + wear"}, {law: coulomb, mu: 0.3}]
steps: {count: 12, end: 6}
