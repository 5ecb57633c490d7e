"""Bit-exact integer models, one for each core, with the core's name and parameters."""
