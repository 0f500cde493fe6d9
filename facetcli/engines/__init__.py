"""From a cone to its extreme rays, on threads or a cluster, with checkpoints."""
