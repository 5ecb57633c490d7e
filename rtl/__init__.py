"""The Verilog cores, shipped as package data."""
