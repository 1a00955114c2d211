"""The symbols of IEC 61025. Each outline hangs from (0, 0), where its output is."""

from typing import NamedTuple

from riskstudy.document.schema.tree import GATE_NAMES
from riskstudy.translation import gettext_noop


class Symbol(NamedTuple):
    name: str
    outline: str
    height: int
    foot: int
    """How far down the line to its inputs begins."""
    caption: str = ""


_OR = "M0 0C9 4 16 14 16 32Q0 22 -16 32C-16 14 -9 4 0 0Z"
_CIRCLE = "M0 0a14 14 0 0 0 0 28a14 14 0 0 0 0 -28Z"

SYMBOLS = {
    "or": Symbol(GATE_NAMES["or"], _OR, 32, 27, "OR"),
    "and": Symbol(GATE_NAMES["and"], "M-16 32V16a16 16 0 0 1 32 0V32Z", 32, 32, "AND"),
    "atleast": Symbol(GATE_NAMES["atleast"], _OR, 32, 27),
    "not": Symbol(GATE_NAMES["not"], "M0 0a4 4 0 0 0 0 8a4 4 0 0 0 0 -8ZM0 8L14 32H-14Z", 32, 32, "NOT"),
    "xor": Symbol(GATE_NAMES["xor"], _OR + "M-16 32L0 0M16 32L0 0", 32, 27, "XOR"),
    # The standard has no symbols for these two.
    "noisy_or": Symbol(GATE_NAMES["noisy_or"], _OR + "M-8 19q4 -6 8 0t8 0", 32, 27, "NOISY OR"),
    "table": Symbol(GATE_NAMES["table"], "M-16 0H16V32H-16ZM-16 11H16M-16 21.5H16M4 0V32", 32, 32, "TABLE"),
    "basic": Symbol(gettext_noop("Basic event"), _CIRCLE, 28, 28),
    "undeveloped": Symbol(gettext_noop("Undeveloped event"), "M0 0L22 14L0 28L-22 14Z", 28, 28),
    "house": Symbol(gettext_noop("House event"), "M0 0L15 10V28H-15V10Z", 28, 28),
    "transfer": Symbol(gettext_noop("Transfer: drawn elsewhere, or collapsed"), "M0 0L16 26H-16Z", 26, 26),
}
