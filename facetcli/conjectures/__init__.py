"""The hunt for a new class: simplest images, shapes, formulas, and the families that they fit."""
