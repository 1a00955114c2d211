from django.urls import include, path

from analysis.pages.model.event_tree_preview import preview
from analysis.pages.results import outcomes

_of_a_run = [
    path("outcomes/", outcomes.outcomes, name="run-outcomes"),
    path("outcomes/outcome/", outcomes.outcome, name="run-outcome"),
    path("outcomes/path/", outcomes.path_working, name="run-path"),
    path("outcomes/print/", outcomes.print_view, name="run-bow-tie-print"),
    path("bow-tie.svg", outcomes.picture_file, {"ending": "svg"}, name="run-bow-tie-svg"),
    path("bow-tie.png", outcomes.picture_file, {"ending": "png"}, name="run-bow-tie-png"),
]

urlpatterns = [
    path("studies/<int:study_id>/model/bow-tie/preview/", preview, name="bow-tie-preview"),
    path("studies/<int:study_id>/runs/<int:number>/", include(_of_a_run)),
]
