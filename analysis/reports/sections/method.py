"""The formulas that this run used, and no others."""

from collections.abc import Iterator

from analysis.exhibits.methods import method_names
from analysis.exhibits.table import exact
from analysis.reports.outline import Block, Facts, Formula, Paragraph, Section, section
from analysis.reports.sections.references import Citations
from analysis.reports.source import Source
from riskstudy.translation import gettext as _

_DEFUZZIFICATIONS = {
    "centroid": "x = ((d + c)^{2} − dc − (a + b)^{2} + ab) / (3 (d + c − b − a))",
    "left_right": "x = (d / (1 + d − c) + 1 − (1 − a) / (1 + b − a)) / 2",
    "area": "x = (4a + b + c) / 18",
}


def method(source: Source, citations: Citations) -> Section | None:
    parts = [
        section(_("From answers to a fuzzy number"), _aggregation(source, citations)),
        section(_("From a fuzzy number to a probability"), _conversion(source, citations)),
        section(_("Other figures"), _other_figures(source)),
        section(_("The tree"), _tree(source, citations)),
        section(_("Uncertainty"), _uncertainty(source)),
        section(_("Event trees"), _event_trees(source)),
        section(_("Dependence and updating"), _updating(source)),
        section(_("Consequences and risk"), _risk(source)),
    ]
    return section(_("Method"), parts)


def _figures(source: Source) -> set[str]:
    return {found["figure"] for found in source.results["events"].values()}


def _aggregation(source: Source, citations: Citations) -> Iterator[Block]:
    if "elicited" not in _figures(source):
        return
    chosen = source.document.method
    yield Facts([(_("Aggregation"), method_names(chosen.model_dump())["aggregation"])])
    yield Paragraph(
        _(
            "Each word of the scale stands for a fuzzy number R. An event takes its answers from the last round in "
            "which it was judged. The weight w of an expert is their score s over the total of those who judged it:"
        )
    )
    yield Formula("w_{u} = s_{u} / Σ_{v} s_{v}")
    yield Paragraph(
        _(
            "The similarity S of two answers compares their n corners. An event's agreement is the mean of S over "
            "all pairs of its answers."
        )
    )
    yield Formula("S(R_{u}, R_{v}) = 1 − Σ_{i} |r_{ui} − r_{vi}| / n")
    if chosen.aggregation == "weighted_mean":
        yield Paragraph(_("The aggregate is the weighted mean of the answers, corner by corner:"))
        yield Formula("R = Σ_{u} w_{u} R_{u}")
        return
    sentence = _(
        "By the similarity method %(hsu_chen)s, the mean agreement AA of each of the m experts with the others gives "
        "a relative agreement RA. With the weight, that makes the consensus coefficient CC, by which the answers "
        "are added corner by corner:"
    )
    yield Paragraph(sentence % citations)
    if chosen.aggregation == "similarity":
        yield Formula("AA_{u} = Σ_{v≠u} S(R_{u}, R_{v}) / (m − 1)")
    else:
        yield Formula("AA_{u} = Σ_{v≠u} w_{v} S(R_{u}, R_{v}) / Σ_{v≠u} w_{v}")
    yield Formula("RA_{u} = AA_{u} / Σ_{v} AA_{v}")
    yield Formula(f"CC_{{u}} = β w_{{u}} + (1 − β) RA_{{u}},   β = {chosen.beta:g}")
    yield Formula("R = Σ_{u} CC_{u} R_{u}")


def _conversion(source: Source, citations: Citations) -> Iterator[Block]:
    if not _figures(source) & {"elicited", "possibility"}:
        return
    chosen = source.document.method.defuzzification
    if chosen == "centroid":
        sentence = _("The possibility x is the centroid of the aggregate (a, b, c, d):")
    elif chosen == "left_right":
        sentence = _("The possibility x is the mean of two scores of the aggregate (a, b, c, d) %(chen_hwang)s:")
    else:
        sentence = _("The possibility x of the triangle (a, b, c) is by the area formula, about a third of its centre:")
    yield Paragraph(sentence % citations)
    yield Formula(_DEFUZZIFICATIONS[chosen])
    if chosen != "area":
        yield Paragraph(_("A triangle is the trapezoid (a, b, c, d) with b = c."))
    yield Paragraph(
        _("Onisawa's function %(onisawa)s turns it into a probability p, which is 0 where x is 0:") % citations
    )
    yield Formula("p = 10^{−K},   K = 2.301 ((1 − x) / x)^{1/3}")


def _other_figures(source: Source) -> Iterator[Block]:
    figures = _figures(source)
    if figures & {"failure_rate_per_hour", "mtbf_hours"}:
        yield Paragraph(
            _("A failure rate λ, or the inverse of a mean time between failures, holds for the mission time T:")
        )
        yield Formula("p = 1 − exp(−λT)")
    if "fuzzy_probability" in figures:
        yield Paragraph(_("A fuzzy probability counts as its centroid, with no conversion."))
    if "formula" in figures:
        yield Paragraph(_("An event with a formula takes its value at the parameters' values, or at their means."))


def _tree(source: Source, citations: Citations) -> Iterator[Block]:
    if source.document.zones_only:
        return
    if not source.results["top"]["exact"]:
        sentence = _(
            "The fault tree %(handbook)s could not be solved exactly within the run's limits. Its probability is "
            "given as bounds that enclose the exact figure."
        )
        yield Paragraph(sentence % citations)
        return
    sentence = _(
        "The fault tree %(handbook)s is solved as a binary decision diagram %(rauzy)s, so the top event's probability "
        "P is exact for the model, also where events repeat."
    )
    yield Paragraph(sentence % citations)
    if source.results["cut_sets"]:
        yield Paragraph(
            _(
                "For comparison, the minimal cut sets C give the min-cut upper bound and the rare-event sum. "
                "A cut set's importance is its probability over P."
            )
        )
        yield Formula("P_{MCUB} = 1 − Π_{C} (1 − P(C)),   P_{rare} = Σ_{C} P(C)")
    yield Paragraph(
        _(
            "The importance of an event or gate rests on the top event's probability with it made certain (1) and "
            "impossible (0). The measures are Fussell-Vesely (FV), Birnbaum (B), and the risk achievement and "
            "reduction worths (RAW, RRW):"
        )
    )
    yield Formula("FV = (P − P_{0}) / P,   B = P_{1} − P_{0},   RAW = P_{1} / P,   RRW = P / P_{0}")


def _uncertainty(source: Source) -> Iterator[Block]:
    if "alpha_cuts" in source.results["top"]:
        yield Paragraph(_("At each level α from 0 to 1, a fuzzy number (a, b, c, d) spans the interval:"))
        yield Formula("[a + α (b − a),  d − α (d − c)]")
        yield Paragraph(
            _(
                "Its ends are converted as its point value is. A result's fuzzy band encloses every value that the "
                "result takes over those intervals. An event's uncertainty importance is how much the top event's "
                "widest band narrows when that event alone is fixed at its point value."
            )
        )
    if "simulation" in source.results:
        yield Paragraph(
            _(
                "Each trial draws the figures that have a distribution, so a percentile says how likely the top event "
                "is to lie below it. A fuzzy band is another thing: it shows how vague the experts' words are, and "
                "says nothing of chance. Fuzzy events stay at their point values here."
            )
        )


def _event_trees(source: Source) -> Iterator[Block]:
    if source.document.event_trees:
        yield Paragraph(
            _(
                "An outcome O sums the paths that end in it. A path has its tree's share s of the joint probability "
                "of the top event T and its branches B, so causes that they share are counted exactly:"
            )
        )
        yield Formula("P(O) = Σ s · P(T ∧ B_{1} ∧ … ∧ B_{n})")


def _updating(source: Source) -> Iterator[Block]:
    document, results = source.document, source.results
    if any(group.beta is not None for group in document.common_causes):
        yield Paragraph(_("With a beta factor, a group's members all fail together with c, and each alone with p − c:"))
        yield Formula("c = β · min(p)")
    if any(group.beta is None for group in document.common_causes):
        yield Paragraph(
            _(
                "A group with multiple Greek letters, alpha factors or phi factors has a common cause for each set of "
                "its members, as the Open-PSA format defines them."
            )
        )
    if any(gate.type == "noisy_or" for gate in document.gates):
        yield Paragraph(_("Each input that occurs causes a noisy-OR gate with its strength q, and the leak l alone:"))
        yield Formula("P(G) = 1 − (1 − l) Π_{i} (1 − q_{i})")
    if "given_evidence" in results or results.get("evidence_sets"):
        yield Paragraph(
            _("Evidence E describes one situation, not a year. Under it, each event, gate and outcome A has:")
        )
        yield Formula("P(A | E) = P(A ∧ E) / P(E)")
    kinds = {found["updating"]["over"] for found in results["events"].values() if "updating" in found}
    if "demands" in kinds:
        yield Paragraph(
            _("Records of k failures in n demands update a prior p, whose weight n₀ is 0.5 / p unless set:")
        )
        yield Formula("p′ = (n_{0} p + k) / (n_{0} + n)")
    if "hours" in kinds:
        yield Paragraph(
            _("Records of k failures in t hours update a prior rate λ, whose weight n₀ is 0.5 / λ unless set:")
        )
        yield Formula("λ′ = (n_{0} λ + k) / (n_{0} + t)")


def _risk(source: Source) -> Iterator[Block]:
    if source.document.scenarios:
        yield Paragraph(
            _(
                "Each scenario is worked out in each weather, from the release to the harm. The section on zones "
                "names the models that were used, with their sources."
            )
        )
    if "risk" in source.results:
        sentence = _(
            "A scenario's yearly frequency f is its share s of its outcome's probability, over a mission time T of "
            "%(hours)s hours. With N deaths for each event, the expected deaths a year are E. The individual risk IR "
            "at a spot takes the probability of death there, over all weathers and wind directions:"
        )
        yield Paragraph(sentence % {"hours": exact(source.document.mission_time_hours)})
        yield Formula("f = s · P(O) · 8760 / T,   E = Σ f N,   IR = Σ f P_{d}")
