"""Reading a planner's own files, with questions and the import assistant."""
