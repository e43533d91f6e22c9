"""The simulation that plans a hump yard, and the search around it."""
