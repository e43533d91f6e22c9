"""Workbooks, CSV folders, the project file and reports."""
