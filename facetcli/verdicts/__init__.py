"""Rows as they were given, the verdicts on them, and the evidence."""
