"""Compare the consequence models with worked examples, ALOHA, PHAST and field trials.

    python benchmarks/consequence_validation.py FOLDER [--points] [--write]

FOLDER holds the cases' JSON files. A ratio is ours over theirs. Exits 1 if a target is missed, or has no
case to judge it by. A case that cannot be worked out stops the comparison.
"""

import argparse
import json
import math
import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from consequence_cases import BY_KIND, NotComparableError

import analysis.consequence

TOLERANCES = {
    ("ALOHA", "Pool fire, distance"): 0.10,
    ("ALOHA", "Fireball, distance"): 0.10,
    ("ALOHA", "Passive plume, distance"): 0.25,
}
WORKED_TOLERANCE = 0.02
TWO_IN_THREE = ("ALOHA", "Dense plume, distance")
# Worked examples whose own notes say that their inputs differ or are missing.
OTHER_INPUTS = {
    "Flash fraction": "The example uses a linear formula, and we an energy balance.",
    "Passive plume, concentration": "The example uses other spreads than Briggs's.",
    "Explosion by TNT equivalence": "The example gives no efficiency; 0.03 is assumed.",
}


def compare(folder):
    """The points by (reference, quantity) as (case, ours, theirs), and the cases left out by reason."""
    points, left_out = defaultdict(list), defaultdict(list)
    for path in sorted(folder.glob("*.json")):
        for case in json.loads(path.read_text(encoding="utf-8")):
            against, comparisons = BY_KIND[case["kind"]]
            try:
                if case["model"] not in comparisons:
                    raise NotComparableError(f"the model {case['model']} is not used")
                found = list(comparisons[case["model"]](case["inputs"], case["expected"]))
            except NotComparableError as error:
                left_out[str(error)].append(case["id"])
                continue
            except Exception as error:
                error.add_note(f"In case {case['id']} of {path}")
                raise
            if not found:
                left_out["none of its figures is compared"].append(case["id"])
            for quantity, ours, theirs in found:
                points[against, quantity].append((case["id"], ours, theirs))
    return points, left_out


def row_of(against, quantity, points):
    """A level that neither reaches agrees; one that only one reaches is a miss. Neither enters the mean."""
    ratios = [ours / theirs if theirs else (math.inf if ours else 1.0) for _case, ours, theirs in points]
    finite = [ours / theirs for _case, ours, theirs in points if ours and theirs]
    within_two = sum(0.5 <= ratio <= 2 for ratio in ratios) / len(ratios)
    note = OTHER_INPUTS.get(quantity, "") if against == "Worked examples" else ""
    tolerance = WORKED_TOLERANCE if against == "Worked examples" and not note else TOLERANCES.get((against, quantity))
    target, met = "", None
    if tolerance:
        target, met = f"within {100 * tolerance:.0f} %", all(abs(ratio - 1) <= tolerance for ratio in ratios)
    elif (against, quantity) == TWO_IN_THREE:
        target, met = "2 in 3 within a factor of 2", within_two >= 2 / 3
    return {
        "model": quantity,
        "against": against,
        "cases": len({case for case, _ours, _theirs in points}),
        "points": len(points),
        "mean_ratio": round(geometric_mean(finite), 2) if finite else None,
        "lowest_ratio": round(min(finite), 2) if finite else None,
        "highest_ratio": round(max(finite), 2) if finite else None,
        "within_two": round(within_two, 2),
        "target": target,
        "met": met,
        "note": note,
    }


def table(rows):
    yield "| Against | Model | Cases | Points | Mean ratio | Range | Within a factor of 2 | Target |"
    yield "|---|---|---|---|---|---|---|---|"
    for row in rows:
        mean, low, high = (
            "—" if (x := row[f"{key}_ratio"]) is None else f"{x:.2f}" for key in ("mean", "lowest", "highest")
        )
        target = row["note"] or (row["target"] and f"{row['target']}: {'met' if row['met'] else 'MISSED'}")
        cells = (row["against"], row["model"], row["cases"], row["points"], mean, f"{low} to {high}")
        yield "| " + " | ".join(map(str, (*cells, f"{100 * row['within_two']:.0f} %", target))) + " |"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--points", action="store_true", help="list every point too")
    parser.add_argument("--write", action="store_true", help="store the table for the product's pages")
    arguments = parser.parse_args()
    points, left_out = compare(arguments.folder)
    if not points:
        parser.error(f"no cases in {arguments.folder}")
    order = [against for against, _comparisons in BY_KIND.values()]
    keys = sorted(points, key=lambda key: (order.index(key[0]), key[1]))
    rows = [row_of(*key, points[key]) for key in keys]
    print("\n".join(table(rows)))
    for reason, cases in left_out.items():
        print(f"Left out, as {reason}: {', '.join(cases)}")
    unjudged = [key for key in (*TOLERANCES, TWO_IN_THREE) if key not in points]
    for against, quantity in unjudged:
        print(f"MISSED, for want of a case: {quantity}, against {against}")
    has_failed = bool(unjudged) or any(row["met"] is False for row in rows)
    if arguments.points:
        for key in keys:
            for case, ours, theirs in points[key]:
                print(*key, case, f"{ours:.4g}", f"{theirs:.4g}", sep="\t")
    if arguments.write:
        lines = ",\n".join(" " + json.dumps(row, ensure_ascii=False) for row in rows)
        Path(analysis.consequence.__file__).with_name("validation.json").write_text(
            f"[\n{lines}\n]\n", encoding="utf-8"
        )
    return 1 if has_failed else 0


if __name__ == "__main__":
    sys.exit(main())
