# A pin wears flat on a moving belt, by Archard's law.
#
# Half of a cylinder of radius R = 1 is pressed by P = 2 x load per length on a lubricated belt, which runs 10 far.
# The worn section is coefficient x P x 10 = 2e-4 whatever the pressure does. A flat of half-width a cuts 2 a^3 / (3 R)
# from a circle, so a rigid pin would end with a = 0.067, a depth of a^2 / (2 R) = 0.0022 and an even pressure of 3.7.
#
#   hemivar solve examples/wearing-pin.yaml
#
# Expected: the peak pressure falls from Hertz's 13.2 to 3.8, as the flat grows. Colour contact.pvd by 'wear'.
#   force on Gamma3: (0.000, 0.250)

mesh: ../meshes/quarter-disc.msh
model: plane-strain
parameters: {load: 0.25, speed: 1, coefficient: 4e-5}
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: Gamma1, ux: 0}
loads:
  - {group: Gamma2, pressure: load}
contact:
  - group: Gamma3
    obstacle: {shape: plane, point: [0, 0], normal: [0, 1], ux: "speed * t"}
    laws:
      - {law: archard, coefficient: coefficient}
steps: {count: 20, end: 10}
