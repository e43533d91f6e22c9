"""Editors for the tables and for standing orders."""
