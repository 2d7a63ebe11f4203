"""The experiments behind the notebooks. ``python -m skillevo.experiments --help`` runs them."""
