"""Which parsed names can be one person's, and the blocks that follow."""
