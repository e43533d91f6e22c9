"""Questions that take many solves: remedies, locks that clash, and sweeps."""
