"""A predator and its prey, fished separately. `model` has the equations."""
