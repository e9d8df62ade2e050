"""What is most worth asking about an answer. The review queue and the report's top authors both rank by it."""
