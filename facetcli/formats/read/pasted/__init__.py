"""Text with no specification, as people type it or copy it from a screen or a paper."""
