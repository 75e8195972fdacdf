"""Answers in fractions, proven with no tolerance; `finish.finish_exactly` is the way in."""
