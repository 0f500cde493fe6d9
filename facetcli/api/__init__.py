"""The calls behind the commands. `facetcli` exports the public ones."""
