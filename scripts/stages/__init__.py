"""The stages of the chain as `centerburst run` sees them: settings, coefficients, reference and report."""
