"""The experiments behind the notebooks. ``python -m skillevo --help`` runs them."""
