from django.urls import include, path

from analysis.pages.results import dashboard, outcomes, runs

_of_a_run = [
    path("", dashboard.dashboard, name="run"),
    path("progress/", runs.progress, name="run-progress"),
    path("cancel/", runs.cancel, name="run-cancel"),
    path("events/", dashboard.section, {"name": "events"}, name="run-events"),
    path("gates/", dashboard.section, {"name": "gates"}, name="run-gates"),
    path("cut-sets/", dashboard.section, {"name": "cut-sets"}, name="run-cut-sets"),
    path("working/", dashboard.node_working, name="run-working"),
    path("charts/<slug:name>.svg", dashboard.chart, name="run-chart"),
    path("tree.svg", dashboard.diagram_file, {"ending": "svg"}, name="run-tree-svg"),
    path("tree.png", dashboard.diagram_file, {"ending": "png"}, name="run-tree-png"),
    path("print/", dashboard.print_view, name="run-tree-print"),
    path("results.json", dashboard.results_file, name="run-results-file"),
    path("study.json", dashboard.frozen_file, name="run-study-file"),
    path("outcomes/", outcomes.outcomes, name="run-outcomes"),
    path("outcomes/outcome/", outcomes.outcome, name="run-outcome"),
    path("outcomes/path/", outcomes.path_working, name="run-path"),
    path("outcomes/print/", outcomes.print_view, name="run-bow-tie-print"),
    path("bow-tie.svg", outcomes.picture_file, {"ending": "svg"}, name="run-bow-tie-svg"),
    path("bow-tie.png", outcomes.picture_file, {"ending": "png"}, name="run-bow-tie-png"),
]

urlpatterns = [
    path("studies/<int:study_id>/runs/", runs.run_list, name="runs"),
    path("studies/<int:study_id>/runs/<int:number>/", include(_of_a_run)),
]
