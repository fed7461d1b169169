"""The solver core: pure functions of SI floats, arrays or symbols."""
