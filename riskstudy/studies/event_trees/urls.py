from django.urls import include, path

from riskstudy.studies.event_trees import views

_pages = [
    path("bow-tie/", views.overview, name="model-bow-tie"),
    path("event-tree/", views.event_tree, name="model-event-tree"),
    path("bow-tie/print/", views.print_view, name="model-bow-tie-print"),
    path("bow-tie.svg", views.picture_file, {"ending": "svg"}, name="model-bow-tie-svg"),
    path("bow-tie.png", views.picture_file, {"ending": "png"}, name="model-bow-tie-png"),
]

urlpatterns = [path("studies/<int:study_id>/model/", include(_pages))]
