"""The ids that come from outside, a source's author ids and the staff list, and the profiles that they name."""
