"""What is known about names in each language: surnames, given names, syllables and spellings."""
