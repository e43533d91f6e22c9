"""The methods of Haahr and Lusby, kept to compare with."""
