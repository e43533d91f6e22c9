"""The chart and the work lists on paper."""
