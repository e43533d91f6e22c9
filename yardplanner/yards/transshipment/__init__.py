"""Transshipment: slots and tracks for container trains under gantry cranes."""
