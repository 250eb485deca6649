"""Every solution of a polynomial system, exactly. The entry point is `solver.solve_system`."""
