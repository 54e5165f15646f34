"""Controls wired to views."""
