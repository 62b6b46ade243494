"""The window and the command line.

`workbench` holds what all parts of the window share: the worksheet, the selection and the kernel.
`page` shows the steps, `panels` stand beside it, and `menus` come from the command registry.
`formula` has the widgets that show mathematics, and `theme` all colours and sizes.
"""
