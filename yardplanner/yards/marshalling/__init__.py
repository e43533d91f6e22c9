"""Marshalling: train formation with mixing tracks."""
