"""The command line: settings, file readers, synthesis and reports."""
