"""One module for each dialect, whose CASES hold a frame for each direction of every command."""
