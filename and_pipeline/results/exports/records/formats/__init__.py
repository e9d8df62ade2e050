"""Where each format names its authors."""
