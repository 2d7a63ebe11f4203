"""What the notebooks share: reading stored results, saving figures and tables, computed prose."""

from skillevo.book.book import Book, say, show_source

__all__ = ["Book", "say", "show_source"]
