"""The panels beside the page. To add one, write its widget and list it in `catalogue`."""
