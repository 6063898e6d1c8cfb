"""What every plot shares: its look, and its place in a page."""

import base64
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from tankscreen.pipelines.reports.wording import figure

BLUE, RED, AMBER, GREEN, GREY = "#1f5f8b", "#b3261e", "#b07400", "#2e7d4f", "#5c6670"
STATUS_LOOKS = {"exceeds": ("^", RED), "inconclusive": ("D", AMBER), "meets": ("o", GREEN)}
# Series differ in marker as well as in colour.
SERIES = list(
    zip("osD^vPX*", [BLUE, AMBER, GREEN, "#7a4fa3", GREY, "#c2578b", "#00838f", "k"], strict=True)
)
LOOK: Any = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "sans-serif"],
    "text.parse_math": False,  # a well's name may hold dollar signs
    "svg.fonttype": "none",
    "svg.hashsalt": "tankscreen",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e9ec",
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.markersize": 4.5,
    "lines.linewidth": 1.3,
}


class Chart(NamedTuple):
    title: str
    caption: str
    source: str  # a data URL


@contextmanager
def house_style() -> Iterator[None]:
    with matplotlib.rc_context(LOOK), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser supplies the font
        yield


def new_axes(height_in: float = 3.6, left: float = 0.15) -> Axes:
    """With room beneath for a legend. A fixed layout draws in half the time of a fitted one."""
    axes = Figure(figsize=(5.4, height_in)).subplots()
    axes.figure.subplots_adjust(left, 1.08 / height_in, 0.96, 1 - 0.12 / height_in)
    return axes


def plain_log(axis: Axis) -> None:
    """Label a logarithmic axis as 1,000 and not as a power."""
    low, high = sorted(axis.get_view_interval())
    steps = (1.0,) if high / low > 200 else (1.0, 3.0) if high / low > 20 else (1.0, 2.0, 5.0)
    axis.set_major_locator(LogLocator(subs=steps, numticks=7))
    axis.set_major_formatter(FuncFormatter(lambda value, _: figure(value)))
    axis.set_minor_locator(NullLocator())


def finished(
    axes: Axes, title: str, caption: str, columns: int = 3, marker_scale: float = 1
) -> Chart:
    drawing = axes.get_figure(root=True)
    assert drawing is not None
    drawn: list[Any] = [*axes.lines, *axes.patches, *axes.containers]
    handles = [each for each in drawn if (each.get_label() or "_")[0] != "_"]
    if handles:
        drawing.legend(handles=handles, loc="lower center", ncols=columns, markerscale=marker_scale)
    svg = io.BytesIO()
    drawing.savefig(svg, format="svg", dpi=170, metadata={"Date": None})
    return Chart(
        title, caption, "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
    )
