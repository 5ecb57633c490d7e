"""Float references, bit-exact models, coefficient design and simulated instruments. No simulator is used here."""
