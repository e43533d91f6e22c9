"""The parts of the exact method that lie around the Pyomo model."""
