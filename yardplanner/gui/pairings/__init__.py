"""The pairing view: arriving and departing trains, with lines between their units."""
