"""Personal names: parsing, transliteration, compatibility and blocks."""
