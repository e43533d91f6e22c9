"""Reading files of any layout, by a profile that says which sheet and column is which."""
