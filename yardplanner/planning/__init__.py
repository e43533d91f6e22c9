"""The words that all kinds of yard share."""
