"""One interface for reading a finished answer, be it a run's or a registry's."""
