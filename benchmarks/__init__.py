"""Speed, memory and quality against the clock. Run ``make bench`` on an otherwise idle machine."""
