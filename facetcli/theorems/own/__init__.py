"""Why a facet of a user's own problem holds: a file a theorem."""
