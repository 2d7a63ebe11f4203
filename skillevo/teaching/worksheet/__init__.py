"""One student's worksheet: its problem, its code, its exercises, and how an answer is checked."""
