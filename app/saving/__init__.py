"""A window's worksheet and its file.

`sheet_file` opens, saves and watches it, `autosave` keeps what is unsaved safe from a kill, and
`file_menu` has the menu and its dialogs.
"""
