"""A study that sets every key, and random ones with awkward ids and numbers."""

import json
import random
from base64 import b64encode

from elicitation.fuzzy.rubrics import identity
from riskstudy.document.schema import Document
from riskstudy.document.schema.panel import Rubric
from riskstudy.document.study_file import document_from_data
from tests.analysis.calculation.worlds import random_bow_tie
from tests.analysis.consequence_studies import picture_bytes
from tests.analysis.studies import FIVE_TRIANGLES

AWKWARD_IDS = [
    "=A1",
    "a;b",
    'say "x", y',
    "پمپ ۱",
    "1.50",
    "007",
    "1-2",
    "P: Yes",
    "( )",
    "<r>x</r>",
    "Round",
    "-",
    "A",
]
SCALE = {
    "name": "Own",
    "terms": [
        {"id": "lo", "label": "Seldom", "number": [0, 0.1, 0.3]},
        {"id": "hi", "label": "Often", "number": [0.3, 0.6, 0.7, 1]},
    ],
}
RUBRIC = {
    "position": [{"id": "manager", "points": 4}],
    "experience": [{"from_years": 0, "points": 1}, {"from_years": 10, "points": 2}],
    "education": [{"id": "master", "points": 3}],
    "age": [{"from_years": 0, "points": 3}],
}
KEPT_SCORES = {"four_point": 7.5, "five_point": None, identity(Rubric(**RUBRIC)): 5}
PROFILE = {"position": "manager", "experience": 12, "education": "master", "age": 45}
NAMED = {"label": "=SUM(1, 2)", "description": "Two\nlines"}
ROUND = {
    "scale": SCALE,
    "answers": {"E1": {"ASKED": "lo"}, "E2": {"ASKED": None}, "E3": {}},
    "follows": 1,
    "purpose": "A second look",
    "deadline": "2031-03-04",
    "remind_every_days": 3,
    "asks_profile": True,
    "mission_time_hours": 100,
    "questions": [{"event": "ASKED", **NAMED, "leads_to": ["a; b", "c"], "supposing": ["It leaks"]}],
    "asked_only": {"E2": ["ASKED"]},
    "reasons": {"E1": {"ASKED": "I saw it once"}},
    "entered_by_analyst": {"E2": ["ASKED"]},
    "finished": ["E1"],
}
OBSERVED = {"evidence": {"A": True, "VOTE": False}, "observed_outcome": {"event_tree": "T", "outcome": "fire"}}
POSITION = {"x_m": -3, "y_m": 4.5}
HOLE = {"hole_diameter_m": 0.01, "hole_height_m": 0.5, "discharge_coefficient": 0.7}
EVERY_KEY = {
    "format": "riskstudy/1",
    "title": "Every key",
    "description": "@all of them",
    "source": "+made up",
    "mission_time_hours": 720,
    "top": "TOP",
    "gates": [
        {"id": "TOP", **NAMED, "type": "noisy_or", "inputs": ["VOTE", "TAB"], "strengths": [0.5, None], "leak": 0.01},
        {"id": "VOTE", "type": "atleast", "k": 2, "inputs": ["A", "B", "ASKED"]},
        {"id": "TAB", "type": "table", "inputs": ["A", "RATE"], "probabilities": [0, 0.1 + 0.2, None, 1]},
    ],
    "events": [
        {
            "id": "A",
            **NAMED,
            "probability": 1 / 3,
            "uncertainty": {"distribution": "lognormal", "error_factor": 3},
            "records": [{"period": "2020", "failures": 1, "demands": 1000}, {"failures": 0, "demands": 5}],
            "prior_weight": 20,
            "source": "A handbook",
            "category": "human",
            "origin": "HAZOP 3.2",
            "undeveloped": True,
        },
        {"id": "B", "probability": 0.2, "uncertainty": {"distribution": "normal", "standard_deviation": 0.01}},
        {"id": "ASKED", "label": "Seal leaks", "elicited": True, "reference_probability": 0.1, "reference_source": "X"},
        {"id": "RATE", "failure_rate_per_hour": 1e-7, "records": [{"period": "1-2", "failures": 2, "hours": 8.5e4}]},
        {"id": "MTBF", "mtbf_hours": 1234.567, "formula": None},
        {"id": "FORMULA", "formula": "-p + 2 * q"},
        {"id": "FUZZY", "fuzzy_probability": [0.1, 0.2, 0.3]},
        {"id": "POSSIBLE", "possibility": [0.1, 0.2, 0.3, 0.4]},
        {"id": "HOUSE", "house": False},
        {"id": "C", "probability": 5e-324},
    ],
    "parameters": [
        {
            "id": "p",
            **NAMED,
            "value": 0.1,
            "uncertainty": {"distribution": "uniform", "half_width": 0.01},
            "unit": "1/h",
            "source": "Site data",
        },
        {"id": "q", "formula": "p"},
    ],
    "outcomes": [{"id": "fire", **NAMED}, {"id": "safe"}],
    "event_trees": [
        {
            "id": "T",
            "label": "Leak",
            "share": 0.5,
            "barriers": [{"event": "B", "occurs": "Ignites", "otherwise": "Does not"}],
            "root": {
                "event": "B",
                "occurs": {"event": "VOTE", "occurs": {"outcome": "fire"}, "otherwise": {}},
                "otherwise": {"outcome": "safe"},
            },
        }
    ],
    "common_causes": [
        {"id": "g1", **NAMED, "members": ["A", "B"], "beta": 0.1},
        {"id": "g2", "members": ["RATE", "MTBF"], "mgl": [0.1]},
        {"id": "g3", "members": ["FUZZY", "POSSIBLE"], "alpha": [0.9, 0.1]},
        {"id": "g4", "members": ["FORMULA", "C"], "phi": [0.9, 0.1]},
    ],
    **OBSERVED,
    "evidence_sets": [{"id": "night", **NAMED, **OBSERVED}],
    "elicitation": {
        "experts": [
            {
                "id": "E1",
                "score": 12,
                "name": "Secret Name",
                "email": "secret@example.org",
                "language": "fa",
                "profile": PROFILE,
                "own_profile": PROFILE | {"age": 46},
                "typed_score": 3,
            },
            {"id": "E2", "score": 5, "typed_score": 5, "erased": True, "rubric_scores": KEPT_SCORES},
            {"id": "E3"},
        ],
        "rounds": [{"scale": SCALE, "answers": {"E1": {"ASKED": "hi"}}}, ROUND | {"number": 3}],
        "uncounted_rounds": [
            {"number": 2, "scale": FIVE_TRIANGLES, "answers": {"E1": {"ASKED": "M"}}},
            ROUND | {"number": 4, "open": True, "counts_when_closed": True},
        ],
        "weighting": "rubric",
        "rubric": RUBRIC,
        "scales": [SCALE],
    },
    "method": {"aggregation": "similarity", "beta": 0.4, "defuzzification": "left_right"},
    "simulation": {"trials": 500, "seed": 2**32 - 1},
    "substances": [
        {
            "id": "mix",
            "label": "Our mix",
            "based_on": "lpg",
            "propane_share": 0.4,
            "lfl_ppm": 20000,
            "ufl_ppm": 90000,
            "reactivity": "high",
            "aegl_ppm": [None, 2, 20],
            "erpg_ppm": [1, 3, 20],
            "probit": {"a": -8.29, "b": 0.92, "n": 2, "unit": "mg/m3"},
            "melting_point_k": 120.5,
            "heat_of_combustion_mj_kg": 45.9,
            "source": "Data sheet",
        },
        {"id": "other", "cas": "71-43-2"},
    ],
    "weathers": [
        {
            "id": "W",
            "label": "Night",
            "wind_m_s": 2,
            "stability": "E/F",
            "temperature_k": 280,
            "humidity": 0.7,
            "terrain": "urban",
            "pressure_pa": 90000,
            "share": 0.4,
            "wind_from_deg": 90,
            "clothing": "winter",
        },
        {"id": "W2", "wind_m_s": 5, "stability": "D", "temperature_k": 290, "wind_rose": [1, 2, 3, 4]},
    ],
    "tanks": [
        {"id": "K", "label": "Day", "shape": "upright", "diameter_m": 2, "length_m": 3, "fill": 0.5, **POSITION},
        {"id": "K2", "shape": "sphere", "volume_m3": 9, "mass_kg": 900, "temperature_k": 280, "bund_area_m2": 50},
        {"id": "K3", "shape": "sphere", "volume_m3": 9, "phase": "gas", "pressure_pa": 5e5},
    ],
    "scenarios": [
        {
            "id": "S1",
            **NAMED,
            "substance": "chlorine",
            "effect": "toxic",
            "release": {"kind": "rate", "rate_kg_s": 1, "duration_s": 60, "temperature_k": 280, "height_m": 2},
            "levels": [1, 20.5],
            "guideline": "erpg",
            "dispersion": "dense",
            "outcome": "fire",
            "event_tree": "T",
            "share": 0.5,
        },
        {
            "id": "S2",
            "substance": "mix",
            "effect": "jet_fire",
            "release": {"kind": "tank", "tank": "K", **HOLE, **POSITION},
            "jet_direction": "vertical",
        },
        {
            "id": "S3",
            "substance": "mix",
            "effect": "explosion",
            "release": {"kind": "mass", "mass_kg": 10},
            "congestion": "low",
            "tnt_efficiency": 0.03,
        },
        {
            "id": "S4",
            "substance": "mix",
            "effect": "bleve",
            "release": {"kind": "tank", "tank": "K", "rupture": True},
            "burst_pressure_pa": 2e6,
            "with_fireball": False,
        },
        {"id": "S5", "substance": "hexane", "effect": "pool_fire", "release": {"kind": "pool", "area_m2": 30}},
    ],
    "people": {
        "density_per_m2": 0.001,
        "indoor_share": 0.3,
        "places": [{"id": "P", "label": "School", **POSITION, "people": 9, "indoors": True, "group": "public"}],
        "boundary_m": 100,
        "reaction_s": 3,
        "escape_m_s": 2,
        "longest_exposure_s": 20,
    },
    "criteria": [
        {
            "id": "FN",
            "label": "Ours",
            "measure": "fn_curve",
            "unacceptable": 1e-3,
            "tolerable": 1e-4,
            "acceptable": 1e-5,
            "group": "public",
            "deaths": 10,
            "slope": 2,
            "source": "Company rule",
        }
    ],
    "site_plan": {
        "image": "plan.png",
        "metres_per_pixel": 0.5,
        "origin_x_px": 10,
        "origin_y_px": 20,
        "north_deg": 30,
        "picture": b64encode(picture_bytes()).decode(),
    },
    "measures": [
        {"id": "M1", **NAMED, "kind": "barrier", "target": "B", "factor": 0.1, "works_if_occurs": True, "cost": 5},
        {"id": "M2", "kind": "standby", "target": "A", "standby_probability": 0.1, "switch_failure": 0.01, "beta": 0.1},
        {"id": "M3", "kind": "remove", "target": "A", "choice": "pump", "owner": "Secret Owner", "status": "done"},
    ],
    "measure_budget": 1e15,
    "currency": "€",
    "conclusions": "-none yet",
}


def every_key():
    return document_from_data(EVERY_KEY)


def random_study(seed) -> Document:
    """A random bow-tie with a panel and records, whose ids are hard on a spreadsheet and on XML."""
    draw, data = random.Random(seed), random_bow_tie(seed).to_data()
    answers = {code: {"e0": draw.choice(["VL", "L", "M", "H"])} for code in ("x1", "x2")} | {"x3": {"e0": None}}
    experts = [{"id": code, "score": draw.uniform(1, 9)} for code in answers]
    data["events"][0] = {"id": "e0", "elicited": True}
    data["events"][1]["records"] = [{"failures": draw.randint(0, 3), "demands": 50}] * (seed % 3)
    if seed % 4 == 1:
        for event in data["events"][:4]:
            if event["id"] in data["common_causes"][0]["members"]:
                event |= {"elicited": False, "records": [], "fuzzy_probability": None, "probability": 0.125}
    data["elicitation"] = {"experts": experts, "rounds": [{"scale": FIVE_TRIANGLES, "answers": answers}]}
    text = json.dumps(data)
    plain = ["e0", "e1", "e2", "e3", "g0", "g1", "g2", "g3", "t0", "fire", "x1", "x2", "a"]
    for old, new in zip(plain, draw.sample(AWKWARD_IDS, len(plain)), strict=True):
        text = text.replace(json.dumps(old), json.dumps(new))
    return document_from_data(json.loads(text))
