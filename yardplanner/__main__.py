"""`python -m yardplanner`."""

import sys

from yardplanner.cli import main

sys.exit(main())
