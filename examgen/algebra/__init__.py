"""Formulas as trees that keep the order they were written in and know their dimension."""
