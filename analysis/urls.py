from django.urls import include, path

from analysis.pages import files, status, studies
from analysis.pages.model.preview import preview
from analysis.pages.results import dashboard, runs

STUDY = "studies/<int:study_id>/"
RUN = STUDY + "runs/<int:number>/"

urlpatterns = [
    path("", studies.study_list, name="studies"),
    path("status/", status.status, name="status"),
    path("studies/upload/", studies.upload, name="study-upload"),
    path("studies/blank.xlsx", files.blank_workbook, name="blank-workbook"),
    path("studies/examples/<slug:name>/", studies.open_example, name="open-example"),
    path(STUDY, studies.overview, name="study"),
    path(STUDY + "file/", files.download_as, {"format": "json"}, name="study-file"),
    path(STUDY + "files/", files.files, name="study-files"),
    path(STUDY + "files/download/", files.download_as, name="study-download"),
    path(STUDY + "duplicate/", studies.duplicate, name="study-duplicate"),
    path(STUDY + "model/preview/", preview, name="model-preview"),
    path("", include("analysis.pages.decisions.urls")),
    path("", include("analysis.pages.results.urls")),
    path("", include("analysis.pages.reports.urls")),
    path("", include("analysis.pages.model.urls")),
    path("", include("analysis.pages.consequences.urls")),
    path(STUDY + "runs/", runs.run_list, name="runs"),
    path(RUN, dashboard.dashboard, name="run"),
    path(RUN + "progress/", runs.progress, name="run-progress"),
    path(RUN + "cancel/", runs.cancel, name="run-cancel"),
    path(RUN + "events/", dashboard.ranking, {"kind": "events"}, name="run-events"),
    path(RUN + "gates/", dashboard.ranking, {"kind": "gates"}, name="run-gates"),
    path(RUN + "cut-sets/", dashboard.cut_sets, name="run-cut-sets"),
    path(RUN + "working/", dashboard.node_working, name="run-working"),
    path(RUN + "charts/<slug:name>.svg", dashboard.chart, name="run-chart"),
    path(RUN + "tree.svg", dashboard.diagram_file, {"ending": "svg"}, name="run-tree-svg"),
    path(RUN + "tree.png", dashboard.diagram_file, {"ending": "png"}, name="run-tree-png"),
    path(RUN + "print/", dashboard.print_view, name="run-tree-print"),
    path(RUN + "results.json", dashboard.results_file, name="run-results-file"),
    path(RUN + "study.json", dashboard.frozen_file, name="run-study-file"),
]
