"""What catalogues, repositories and publishers hold."""
