# A first case for this mesh. The numbers, and the choice of a group for each part, are guesses: edit them.
# Use any one system of units throughout. A number may be a formula in x, y, z and the parameters.
#
# The mesh's groups:
@groups

mesh: @mesh
@model: plane-strain  # or plane-stress, or axisymmetric with x as the radius
# order: 2
# refine: 1

parameters:  # change one for a single run with --set load=2
  load: 1

materials:  # with no group, a material fills every cell; 'hemivar laws' lists all laws
  - {law: linear-elastic, young: 1000, poisson: 0.3}
  # - {@region, law: linear-elastic, young: 1000, poisson: 0.3}

supports:  # Γ1, clamped; to hold only some components, name them, as in ux: 0
  - {@support}

loads:  # f2 on Γ2, and f0
  - {@load, pressure: load}  # positive pushes inward; or traction: @down
  # - {body-force: @down}

contact:  # Γ3; the tractions of a group's laws add up
  - @contact
    # obstacle: {shape: plane, point: @floor, normal: @up}
    laws:
      - {law: signorini, gap: 0}
      # - {law: coulomb, mu: 0.3}
  - @pair  # these surfaces face each other
    # distance: 0  # replaces the mesh's; negative for an interference
    laws:  # or only {law: tied}
      - {law: signorini}
      - {law: coulomb, mu: 0.3}
  # - {@seam, cut: true, laws: [{law: signorini}]}  # parts the body along these inner facets

epsilon: 0  # the penalty parameter, in length per pressure; 0 allows no penetration
# steps: 10
# probes: {inside: @inside}
