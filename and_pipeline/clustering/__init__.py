"""From scored pairs to groups, profiles and confidences."""
