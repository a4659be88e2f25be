"""How solvers run: compiling, threads, progress, and pieces that can travel."""
