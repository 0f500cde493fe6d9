"""Mappings: theorems that turn facets into facets. Each file declares one."""
