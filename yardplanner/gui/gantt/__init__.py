"""The Gantt chart."""

import PySide6.QtWidgets  # noqa: F401  First, or pyqtgraph would take PyQt6 where that is installed.
