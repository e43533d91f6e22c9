"""Passenger depots: matching train units, and parking them without crossings."""
