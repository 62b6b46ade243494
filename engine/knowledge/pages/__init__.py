"""What each page of the browser says, as blocks that the window and the terminal both can show.

`blocks` has their kinds; `functions`, `types`, `commands` and `own` each make one kind of page;
`library` finds the page at an address.
"""
