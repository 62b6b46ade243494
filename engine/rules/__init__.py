"""The user's own mathematics.

`rewriting` applies rules and `judging` gives them their verdict. `staging` and `folding` work with
defined names held as atoms. `properties` normalises declared
operators. `words` keeps noncommuting factors in order, and `noncommuting` guards the commands.
"""
