"""A class list as it is typed or exported: plain names, a CSV file, a web page or a workbook."""

from skillevo.homework.class_list.students import (
    Student,
    bare_id,
    name_words,
    read_class_list,
    words_of,
)

__all__ = ["Student", "bare_id", "name_words", "read_class_list", "words_of"]
