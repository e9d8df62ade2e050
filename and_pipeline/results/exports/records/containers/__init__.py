"""Put new text into a file, and leave the rest of it as it is."""
