"""Work that spans several scenarios, written once for every model. `run.carry_out` picks one."""
