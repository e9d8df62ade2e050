"""The default method as the stages use it. Its steps are in `resolving`."""
