"""Float64 references. They share no code with the integer models."""
