"""How much of the ground a map shows, in words. Pass each to `gettext` where it is shown."""

from typing import Literal

from riskstudy.translation import gettext_noop

Framing = Literal["fitted", "site", "whole"]

FRAMINGS: dict[Framing, str] = {
    "fitted": gettext_noop("Fitted"),
    "site": gettext_noop("The site"),
    "whole": gettext_noop("Everything"),
}
