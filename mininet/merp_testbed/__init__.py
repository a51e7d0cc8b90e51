"""Builds an emulated network from a plan and runs one command in it. `merp testbed` writes the plan."""
