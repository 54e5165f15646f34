"""Kets, tables and plots: values in, something a notebook can display out."""
