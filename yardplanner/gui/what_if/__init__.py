"""Variants side by side, and sweeps."""
