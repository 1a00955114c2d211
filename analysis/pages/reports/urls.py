from django.urls import path

from analysis.pages.reports import table_addresses, views

STEP = "studies/<int:study_id>/reports/"

urlpatterns = [
    path(STEP, views.report_list, name="reports"),
    path(STEP + "<int:report_id>/", views.file, name="report-file"),
    path(STEP + "<int:report_id>/progress/", views.progress, name="report-progress"),
    path(STEP + "<int:report_id>/delete/", views.delete, name="report-delete"),
    path("studies/<int:study_id>/runs/<int:number>/tables/<slug:name>/", table_addresses.table_file, name="run-table"),
]
