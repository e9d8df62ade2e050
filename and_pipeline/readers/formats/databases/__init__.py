"""The exports of subscription databases."""
