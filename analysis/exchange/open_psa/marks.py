"""The names by which a file that we write says what the format has no place for."""

FAULT_TREE = "RiskStudy"
TIME_NAME = "mission-time"

# Attributes.
ID = "riskstudy-id"
TOP = "riskstudy-top"
MISSION_TIME = "riskstudy-mission-time"
EVENT_KEYS = ("description", "source", "category", "origin")


def of_member(name: str, key: str) -> str:
    """The attribute of a common-cause group that holds this key of a member."""
    return f"riskstudy-{key}-of-{name}"
