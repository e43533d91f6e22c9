"""Columns, tables, and the parsing of cells."""
