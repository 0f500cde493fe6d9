"""The polyhedra: their variables, normal forms, cones and integer points."""
