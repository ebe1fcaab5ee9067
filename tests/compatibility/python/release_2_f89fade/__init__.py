"""Programs that were written against the first release of the Python package."""
