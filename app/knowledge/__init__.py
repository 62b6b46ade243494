"""The knowledge browser. What its pages say is in `engine.knowledge.pages`.

`panel` is the tab, which builds `browser` when first shown. That holds `results` and `page_view`,
whose blocks are in `blocks`, `formula_item` and `graph`. `hooks` adds F1 and the status bar's
link to a window, and `plain_text` writes pages for a terminal.
"""
