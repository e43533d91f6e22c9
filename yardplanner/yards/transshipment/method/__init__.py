"""How a transshipment yard is solved: exactly, or by beam search and annealing."""
