"""Strong and weak order conditions, and the equations they put on parameters."""
