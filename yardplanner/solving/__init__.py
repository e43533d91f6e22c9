"""Running CBC and HiGHS on Pyomo models, in this process or in one of its own."""
