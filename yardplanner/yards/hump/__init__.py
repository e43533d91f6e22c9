"""Hump yards: the hump order, bowl tracks and pull-outs for the least dwell."""
