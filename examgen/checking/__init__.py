"""Proves a problem over many draws."""
