from django.urls import include, path

from analysis.pages import files, status, studies

STUDY = "studies/<int:study_id>/"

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
    path("", include("analysis.pages.decisions.urls")),
    path("", include("analysis.pages.results.urls")),
    path("", include("analysis.pages.reports.urls")),
    path("", include("analysis.pages.model.urls")),
    path("", include("analysis.pages.consequences.urls")),
]
