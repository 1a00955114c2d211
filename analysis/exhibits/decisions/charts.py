"""The tornado and the ranges of ranks, as SVG."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from analysis.calculation import Results
from analysis.exhibits.decisions.variations import swings
from analysis.exhibits.decisions.wording import node_names
from riskstudy import charts
from riskstudy.document.schema import Document
from riskstudy.translation import gettext as _
from riskstudy.translation import joined

MOST_ROWS = 12
_NAME_WIDTH = 28
_WIDE_RATIO = 20


def tornado(document: Document, results: Results) -> bytes:
    own, rows = results["top"]["probability"] or 0.0, swings(document, results)[:MOST_ROWS]
    figure, axes = _chart_with_rows([each.choice for each in rows])
    places = range(len(rows))
    axes.barh(
        places,
        [own - each.low for each in rows],
        0.6,
        [each.low for each in rows],
        color=charts.ACCENT,
        label=_("Lower"),
    )
    axes.barh(places, [each.high - own for each in rows], 0.6, own, color=charts.CONTRAST, label=_("Higher"))
    axes.axvline(own, color=charts.MUTED, linewidth=1, linestyle="--", label=_("This run"))
    low, high = min(each.low for each in rows), max(each.high for each in rows)
    if low and high / low > _WIDE_RATIO:
        axes.set(xscale="log", xlim=(low / 1.5, high * 1.5))
    else:
        margin = 0.06 * (high - low) + 0.01 * high or 1.0
        axes.set_xlim(max(low - margin, 0), high + margin)
    if own:
        # A bar can be too short to see beside the widest, so each has its figures too.
        ratios = [dict.fromkeys(f"{end / own:.3g}" for end in (each.low, each.high) if end != own) for each in rows]
        side = axes.secondary_yaxis("right")
        side.set_yticks(places, ["× " + (" … ".join(each) or "1") for each in ratios], fontsize=8.5, color=charts.MUTED)
        side.tick_params(length=0)
        side.spines["right"].set_visible(False)
    axes.set_xlabel(_("Probability of the top event"))
    charts.label_figures(axes.xaxis)
    if axes.get_xscale() == "linear":
        axes.xaxis.set_major_locator(MaxNLocator(3))
    return _finished(figure)


def rank_ranges(document: Document, results: Results) -> bytes:
    """For results whose `ranks` are not empty."""
    rows, names = (results["robustness"]["ranks"] or [])[:MOST_ROWS], node_names(document)
    labels = [
        each["id"] if names[each["id"]] == each["id"] else joined([each["id"], names[each["id"]]], " · ")
        for each in rows
    ]
    figure, axes = _chart_with_rows(labels)
    places = range(len(rows))
    widths, starts = [each["worst"] - each["best"] + 0.6 for each in rows], [each["best"] - 0.3 for each in rows]
    axes.barh(
        places,
        widths,
        0.6,
        starts,
        color=charts.TINT,
        edgecolor=charts.ACCENT,
        linewidth=0.6,
        label=_("All variations"),
    )
    axes.plot([each["rank"] for each in rows], places, "o", color=charts.ACCENT, markersize=5, label=_("This run"))
    last = max(each["worst"] for each in rows)
    axes.set_xticks(range(1, last + 1, -(-last // 12)))
    axes.set(xlabel=_("Rank, with 1 the leading cause"), xlim=(0.4, last + 0.6))
    return _finished(figure)


def _chart_with_rows(labels: list[str]) -> tuple[Figure, Axes]:
    figure, axes = charts.chart(height_inches=1.2 + 0.34 * len(labels))
    wrapped = [textwrap.fill(label, _NAME_WIDTH, max_lines=2, placeholder="…") for label in labels]
    axes.tick_params(axis="y", length=0, labelfontfamily=["Vazirmatn", "DejaVu Sans"], labelcolor="#1c252c")
    axes.set_yticks(range(len(labels)), wrapped, linespacing=0.9)
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.grid(axis="x")
    return figure, axes


def _finished(figure: Figure) -> bytes:
    figure.legend(loc="outside upper right", ncols=3, fontsize=9, handlelength=1.5)
    return charts.to_svg(figure)
