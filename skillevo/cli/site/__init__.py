"""``skillevo site``: the notebooks, the manual and the docstrings as one book."""

from skillevo.cli.site.building import site, write_site

__all__ = ["site", "write_site"]
