"""Formats that have a specification, or one program that writes them."""
