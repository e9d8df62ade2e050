"""Every param with its default, a module per section, and params.yaml."""
