"""Homework for a class: reading its list, handing sheets out, and marking a form's answers."""
