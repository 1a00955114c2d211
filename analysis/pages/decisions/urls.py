from django.urls import include, path

from analysis.pages.decisions import comparison, conclusions, effects, measures, robustness

_of_a_run = [
    path("robustness/", robustness.robustness, name="run-robustness"),
    path("robustness/tornado.svg", robustness.chart, {"name": "tornado"}, name="run-tornado"),
    path("robustness/ranks.svg", robustness.chart, {"name": "ranks"}, name="run-rank-ranges"),
    path("ask-next/", robustness.ask_next, name="run-ask-next"),
    path("measures/", effects.effects, name="run-measures"),
    path("measures/combination/", effects.combination, name="run-combination"),
    path("compare/", comparison.comparison, name="run-comparison"),
]

urlpatterns = [
    path("studies/<int:study_id>/measures/", measures.measures, name="measures"),
    path("studies/<int:study_id>/measures/measure/", measures.measure, name="measure"),
    path("studies/<int:study_id>/conclusions/", conclusions.conclusions, name="conclusions"),
    path("studies/<int:study_id>/runs/<int:number>/", include(_of_a_run)),
]
