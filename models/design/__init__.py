"""Coefficient design and the estimators behind it."""
