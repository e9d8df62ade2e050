"""Add papers to a registry, or recluster it, while its ids and corrections hold."""
