from django.urls import URLPattern, include, path

from analysis.pages.model import dependence, event_tree_preview, evidence, preview, records


def _files(prefix: str) -> list[URLPattern]:
    return [
        path(f"network/file.{ending}", evidence.network_file, {"ending": ending}, name=f"{prefix}-network-{ending}")
        for ending in ("svg", "png", "xdsl")
    ]


_of_the_model = [
    path("preview/", preview.preview, name="model-preview"),
    path("bow-tie/preview/", event_tree_preview.preview, name="bow-tie-preview"),
    path("dependence/", dependence.edit, name="model-dependence"),
    path("records/", records.edit, name="model-records"),
    path("records/chart.svg", records.live_chart, name="model-records-chart"),
    path("network/", evidence.live, name="model-network"),
    *_files("model"),
]
_of_a_run = [
    path("dependence/", dependence.of_a_run, name="run-dependence"),
    path("records/", records.of_a_run, name="run-records"),
    path("records/chart.svg", records.run_chart, name="run-records-chart"),
    path("network/", evidence.of_a_run, name="run-network"),
    *_files("run"),
]

urlpatterns = [
    path("studies/<int:study_id>/model/", include(_of_the_model)),
    path("studies/<int:study_id>/runs/<int:number>/", include(_of_a_run)),
]
