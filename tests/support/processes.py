"""Watching the processes that the product starts."""

import time
from contextlib import suppress

import psutil


def cbc_of(parent):
    for child in parent.children(recursive=True):
        with suppress(psutil.Error):
            if "model.lp" in child.cmdline():
                return child
    return None


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def eventually(find):
    """Return what `find` gives once that is anything."""
    deadline = time.monotonic() + 60
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found
