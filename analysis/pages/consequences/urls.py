from django.urls import path

from analysis.pages.consequences import site_plan as plans
from analysis.pages.consequences import views
from analysis.pages.results import consequences, risk

STEP = "studies/<int:study_id>/consequences/"
RUN = "studies/<int:study_id>/runs/<int:number>/"

urlpatterns = [
    path(STEP, views.scenarios, name="scenarios"),
    *(path(f"{STEP}{kind}/", views.part_list, {"kind": kind}, name=kind) for kind in ("tanks", "weathers", "criteria")),
    path(STEP + "substances/", views.substances, name="substances"),
    path(STEP + "people/", views.people, name="people"),
    path(STEP + "<slug:kind>/edit/", views.part_edit, name="part-edit"),
    path(STEP + "criteria/restore/", views.restore_criteria, name="criteria-restore"),
    path(STEP + "stability/", views.stability, name="stability-class"),
    path(STEP + "undo/", views.take_back, name="consequences-undo"),
    path(STEP + "plan/", plans.site_plan, name="site-plan"),
    path(STEP + "plan/map.svg", plans.layout, name="site-layout"),
    path(STEP + "plan/remove/", plans.remove, name="site-plan-remove"),
    path(STEP + "plan/<str:name>/scale/", plans.scale, name="site-plan-scale"),
    path(STEP + "plan/<str:name>/picture/", plans.picture, name="site-picture"),
    path(RUN + "zones/", consequences.consequences, name="run-zones"),
    path(RUN + "zones/scenario/", consequences.scenario, name="run-scenario"),
    path(RUN + "zones/<slug:name>.svg", consequences.chart, name="run-zones-chart"),
    path(RUN + "risk/", risk.risk, name="run-risk"),
    path(RUN + "risk/<slug:name>.svg", risk.chart, name="run-risk-chart"),
    path("validation/", consequences.validation, name="validation"),
]
