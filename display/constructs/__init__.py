"""One module for each construct. Each arranges slots that are already laid out into a box.

Rule numbers are those of The TeXbook's appendix G; the lengths are the font's.
"""
