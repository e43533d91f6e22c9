"""How a depot is solved: matching, annealing and column generation."""
