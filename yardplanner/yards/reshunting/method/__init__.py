"""How a re-shunting yard is solved: annealing over the hump order, and proofs."""
