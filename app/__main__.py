"""`python -m scarab.app` is `scarab`."""

import sys

from scarab.app.cli import main

sys.exit(main())
