"""From files as people save or type them to inequalities. Nothing is dropped in silence."""
