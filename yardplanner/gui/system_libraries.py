"""The system libraries that Qt needs on Linux. Without one, Qt aborts with no useful word."""

import ctypes
import os
import shutil
import sys

_INSTALLERS = {
    "apt-get": "apt-get install -y",
    "dnf": "dnf install -y",
    "zypper": "zypper install -y",
    "pacman": "pacman -S --needed",
}
# Each library with its Debian and its Arch package. RPM systems install by the library's own name.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def uses_x11() -> bool:
    default = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    return sys.platform == "linux" and (os.environ.get("QT_QPA_PLATFORM") or default) == "xcb"


def missing_libraries(x11: bool) -> list[str]:
    if sys.platform != "linux":
        return []
    return [name for name in (*_ALWAYS, *(_FOR_X11 if x11 else ())) if not _loads(name)]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_line(libraries: list[str]) -> str:
    """Return the shell line, for root, that installs the libraries; empty on an unknown system."""
    tool = next((tool for tool in _INSTALLERS if shutil.which(tool)), None)
    if tool is None:
        return ""
    known = _ALWAYS | _FOR_X11
    packages = {
        "apt-get": [known[library][0] for library in libraries],
        "pacman": [known[library][1] for library in libraries],
    }.get(tool, [f"'{library}()(64bit)'" for library in libraries])
    line = f"{_INSTALLERS[tool]} {' '.join(dict.fromkeys(packages))}"
    return f"apt-get update && {line}" if tool == "apt-get" else line


def advice(libraries: list[str]) -> str:
    line = install_line(libraries)
    if not line:
        return f"Qt needs system libraries that are missing: {', '.join(libraries)}"
    line = " && ".join(f"sudo {command}" for command in line.split(" && "))
    return f"Qt needs system libraries that are missing. Install them with:\n\n    {line}\n"
