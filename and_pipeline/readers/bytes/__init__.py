"""From the inputs that the user names to text: folders and archives."""
