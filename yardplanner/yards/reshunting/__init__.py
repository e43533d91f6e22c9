"""Re-shunting: fitting the peak into too few tracks with temporary trains."""
