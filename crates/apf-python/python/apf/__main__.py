"""`python -m apf` is the `apf` command."""

import sys

from ._command import main

sys.exit(main())
