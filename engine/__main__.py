"""`python -m engine` in a checkout is `rhomix` once installed."""

import sys

from .cli import main

sys.exit(main())
