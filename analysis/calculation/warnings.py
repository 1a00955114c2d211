"""Warnings. A run stores each with its values, so that it can be told again in any language."""

from collections.abc import Sequence

from analysis.calculation.results import ResultWarning
from riskstudy.display import figure_text
from riskstudy.document.checks.common import share_text
from riskstudy.document.schema import Document, EvidenceSet, Node, Outcome, Scenario
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop, joined, left_to_right

IDS_TOLD = 10
MESSAGES = {
    "out_of_time": gettext_noop(
        "The run's time was not enough for an exact result. The top event's probability lies between %(low)s and "
        "%(high)s. These are bounds: there are no importance measures, cut sets, band or simulation."
    ),
    "out_of_memory": gettext_noop(
        "The run's memory was not enough for an exact result. The top event's probability lies between %(low)s and "
        "%(high)s. These are bounds: there are no importance measures, cut sets, band or simulation."
    ),
    "gates_bounded": gettext_noop(
        "The top event is exact, but some gates (%(count)s) did not fit in the run's budget and have bounds only."
    ),
    "top_impossible": gettext_noop(
        "The top event's probability is 0, so the measures that divide by it have no value. "
        "Check the house events and any probability of 0."
    ),
    "top_needs_no_event": gettext_noop(
        "The top event occurs when no event does, so its only minimal cut set is empty. "
        "Check the house events and the NOT gates."
    ),
    "outside_top": gettext_noop(
        "Some gates or events (%(count)s) do not lie under the top event and have no effect on it: %(ids)s."
    ),
    "cut_sets_unavailable": gettext_noop(
        "The cut sets and the two approximations did not fit in the run's budget. "
        "The probabilities and importance measures do not rest on them, and are exact."
    ),
    "upper_bound_approximate": gettext_noop("The min-cut upper bound is known to within %(error)s."),
    "negations_dropped": gettext_noop(
        "The tree has NOT, XOR or table gates. Its cut sets leave out the events that must not occur, so the two "
        "approximations can lie far from the exact probability, and a cut set's importance can exceed 1."
    ),
    "area_method": gettext_noop(
        "The area method takes about a third of each triangle's centre, so no answer can come to more than 1.26e-3, "
        "and the result can lie outside its band at high α. It gives %(probability)s for the top event, where the "
        "centroid method gives %(centroid_probability)s."
    ),
    "area_method_alone": gettext_noop(
        "The area method takes about a third of each triangle's centre, so no answer can come to more than 1.26e-3. "
        "Run the study with the centroid method too."
    ),
    "few_experts": gettext_noop("Event %(subject)s rests on fewer than three experts: it was judged by %(count)s."),
    "fewer_experts": gettext_noop(
        "Event %(subject)s rests on fewer experts than before: %(count)s in round %(round)s, against "
        "%(earlier_count)s in round %(earlier_round)s. Only the later answers count."
    ),
    "numeric_words": gettext_noop(
        "These events were judged on a scale whose words state a number, such as “%(word)s”: %(ids)s. That number is "
        "not used: each answer's fuzzy number goes through Onisawa's function, and can come to far less than the "
        "expert meant."
    ),
    "band_not_tight": gettext_noop("The fuzzy band encloses the true range, but may be wider than it."),
    "unit_not_converted": gettext_noop(
        "Parameter %(subject)s has the unit “%(unit)s”. Its number is used as it stands, and the mission time is in "
        "hours: check that the formulas convert it."
    ),
    "rate_saturates": gettext_noop(
        "Event %(subject)s is expected %(occurrences)s times in the mission time, but its probability counts it once "
        "at most. If each occurrence is a new demand, what follows from it happens more often than the results say. "
        "Shorten the mission time until it is expected 0.1 times or less. First give each barrier as a probability on "
        "demand: one given by a rate has less time to fail in a shorter mission, and the results would be too low."
    ),
    "test_beyond_mission": gettext_noop(
        "Event %(subject)s goes %(interval)s hours without a test, which is longer than the mission time of "
        "%(hours)s hours. Its probability goes on rising after the mission ends, so the results can be too low. "
        "Make the mission time cover a whole test interval."
    ),
    "risk_from_unavailability": gettext_noop(
        "These events are tested or repaired, so their probabilities hold for the last moment of the mission: "
        "%(ids)s. The risk takes the top event's probability as a count over the whole mission, so its yearly "
        "figures can be far too low."
    ),
    "peak_before_end": gettext_noop(
        "The result holds for the end of the mission. The top event is more probable before that: "
        "%(probability)s at about %(hours)s hours."
    ),
    "curve_unavailable": gettext_noop("The probability over the mission time did not fit in the run's budget."),
    "curve_misses_tests": gettext_noop(
        "There are more than %(limit)s periodic tests, so the curve over the mission time is taken at even steps "
        "and can miss its peaks."
    ),
    "curve_out_of_range": gettext_noop(
        "At some earlier times a formula leaves its range or has no value. On the curve over the mission time it is "
        "held at the end of its range, and times with no value are left out."
    ),
    "draws_limited": gettext_noop(
        "In %(count)s of %(trials)s trials, a value drawn for event %(subject)s was impossible, such as a probability "
        "above 1 or a negative rate. The nearest possible value was used, which shifts the mean."
    ),
    "trials_undefined": gettext_noop(
        "In %(count)s of %(trials)s trials a formula had no value for the numbers drawn. Those trials are left out."
    ),
    "simulation_cut_short": gettext_noop("The run's time was enough for %(count)s of the %(trials)s trials."),
    "simulation_unavailable": gettext_noop("Too few trials gave a result, so there is no simulation."),
    "fuzzy_not_simulated": gettext_noop(
        "The simulation holds fuzzy events at their point values. Their spread is in the fuzzy band instead."
    ),
    "draws_updated": gettext_noop(
        "In the simulation, each value drawn for event %(subject)s is updated by its records as a prior. The spread "
        "shows how much the prior still matters, and leaves out the records' own sampling error."
    ),
    "band_unavailable": gettext_noop("Some fuzzy bands or uncertainty importances did not fit in the run's budget."),
    "categories_unavailable": gettext_noop("The figures by category did not fit in the run's budget."),
    # As result files have it. `warning_text` tells it in the percentages that pages take.
    "shares_not_one": (
        "The shares of the event trees add up to %(total)s, so the outcomes add up to that many times the top event. "
        "A risk figure needs shares that add up to 1."
    ),
    "initiator_assumed": gettext_noop(
        "The initiating event is assumed to occur: event %(subject)s stands for it with a probability of 1. Outcomes "
        "and risks are given that it occurs. For yearly figures, give that event its real probability."
    ),
    "barriers_from_words": gettext_noop(
        "These barriers rest on experts' words: %(ids)s. The conversion of words is made for rare failures, so even "
        "the highest word comes to a small probability. For something that occurs more often than not, ask about its "
        "opposite, or give a probability."
    ),
    "outcomes_bounded": gettext_noop(
        "The outcomes did not fit in the run's budget. They have true lower and upper bounds instead of exact figures."
    ),
    "drivers_unavailable": gettext_noop("The causes that drive some outcomes did not fit in the run's budget."),
    "outcome_band_not_tight": gettext_noop(
        "The fuzzy bands of some outcomes or paths enclose the true range, but may be wider than it."
    ),
    "members_unranked": gettext_noop(
        "The importance of the members of common-cause groups did not fit in the run's budget."
    ),
    "comparison_unavailable": gettext_noop("The result without dependence did not fit in the run's budget."),
    "periods_unavailable": gettext_noop("The results period by period did not fit in the run's budget."),
    "records_disagree_demands": gettext_noop(
        "The records of event %(subject)s disagree with its prior of %(prior)s, which gave less than a 1 %% chance of "
        "such a record (failures: %(failures)s; demands: %(exposure)s). The records alone give %(own)s, and the "
        "analysis uses %(updated)s. A prior weight of %(weight)s would give %(weaker)s."
    ),
    "records_disagree_hours": gettext_noop(
        "The records of event %(subject)s disagree with its prior of %(prior)s, which gave less than a 1 %% chance of "
        "such a record (failures: %(failures)s; hours: %(exposure)s). The records alone give %(own)s, and the "
        "analysis uses %(updated)s. A prior weight of %(weight)s would give %(weaker)s."
    ),
    "evidence_unavailable": gettext_noop("The probabilities given the evidence did not fit in the run's budget."),
    "evidence_set_unavailable": gettext_noop("The evidence set %(subject)s did not fit in the run's budget."),
    "evidence_set_impossible": gettext_noop(
        "The evidence set %(subject)s is impossible in this model and has no results. What it says of these cannot "
        "be true: %(ids)s."
    ),
    "evidence_incomplete": gettext_noop(
        "Given the evidence, some probabilities, bands or explanations did not fit in the run's budget."
    ),
    "evidence_band_not_tight": gettext_noop(
        "Given the evidence, some fuzzy bands enclose the true range but may be much wider than it."
    ),
    "scenarios_unavailable": gettext_noop("These scenarios did not fit in the run's budget: %(ids)s."),
    "beyond_range": gettext_noop("A zone reaches over 10 km, where no model here holds, in these scenarios: %(ids)s."),
    "calm": gettext_noop("No model holds in a wind under 1 m/s, so 1 m/s was used in these scenarios: %(ids)s."),
    "model_limits": gettext_noop(
        "These scenarios have figures outside a model's range or resting on an assumption, each with a warning "
        "beside it: %(ids)s."
    ),
    "robustness_unavailable": gettext_noop(
        "The results under other methods and panels did not fit in the run's budget."
    ),
    "measures_unavailable": gettext_noop("The effects of the measures did not fit in the run's budget."),
    "risk_unavailable": gettext_noop("The risk did not fit in the run's budget."),
    "frequent_top": gettext_noop(
        "The top event's probability is %(probability)s. Above 0.1 it may happen more than once in the mission time, "
        "and the risk understates such repeats."
    ),
    "outcomes_without_scenario": gettext_noop(
        "These outcomes are not wholly tied to scenarios, and the risk takes what is left as harmless: %(ids)s."
    ),
}

_ABOUT_SCENARIOS = ("scenarios_unavailable", "beyond_range", "calm", "model_limits")


def warning(code: str, subject: str = "", **values: str | int | float) -> ResultWarning:
    return {"code": code, "subject": subject, "message": _filled(MESSAGES[code], subject, values), "values": values}


def warning_text(warning: ResultWarning, document: Document | None = None) -> str:
    """The message in the current language, with the labels that `document` has for its ids.

    A warning from a later version keeps its English.
    """
    code, subject, values = warning["code"], warning["subject"], warning["values"]
    if code not in MESSAGES:
        return warning["message"]
    if code == "shares_not_one":
        message = _(
            "The shares of the event trees add up to %(total)s, so the outcomes add up to %(total)s of the top event. "
            "A risk figure needs shares that add up to the whole."
        )
        return message % {"total": share_text(float(values["total"]))}
    if document is not None:
        if "ids" in values:
            names = (_named(document, code, id_) for id_ in str(values["ids"]).split(", "))
            values = values | {"ids": joined(names, ", ")}
        if code != "unit_not_converted":
            subject = _named(document, "evidence_set" if code.startswith("evidence_set") else code, subject)
    return _filled(_(MESSAGES[code]), subject, {key: _for_a_reader(value) for key, value in values.items()})


def _for_a_reader(value: str | int | float) -> str | int | float:
    if not isinstance(value, float) or "e" not in _digits(value):
        return value
    return left_to_right(figure_text(value))


def _digits(value: float) -> str:
    """Three, unless shares that miss 1 would read as 1."""
    return f"{value:.9g}" if f"{value:.3g}" == "1" else f"{value:.3g}"


def _named(document: Document, code: str, id_: str) -> str:
    """Gates and events keep their id beside the label, as the diagram shows it. Other ids mean nothing to a reader."""
    parts: Sequence[Scenario | Outcome | EvidenceSet | Node] = document.nodes
    if code in _ABOUT_SCENARIOS:
        parts = document.scenarios
    elif code == "outcomes_without_scenario":
        parts = document.outcomes
    elif code == "evidence_set":
        parts = document.evidence_sets
    part = next((part for part in parts if part.id == id_ and part.label), None)
    if part is None:
        return id_
    label = _("“%(label)s”") % {"label": part.label}
    return f"{id_} {label}" if isinstance(part, Node) else label


def _filled(message: str, subject: str, values: dict[str, str | int | float]) -> str:
    shown = {key: _digits(value) if isinstance(value, float) else value for key, value in values.items()}
    return message % (shown | {"subject": subject})
