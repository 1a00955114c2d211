from analysis.api import decisions, entries, files, model, reports, runs, studies
from riskstudy.api.endpoints import STUDY, route
from riskstudy.document import schema

RUN = STUDY + "runs/<int:number>/"
REPORT = STUDY + "reports/<int:report_id>/"

urlpatterns = [
    route("studies/", "studies", get=studies.studies_list, post=studies.studies_create),
    route(STUDY, "study", get=studies.studies_retrieve, patch=studies.studies_update, delete=studies.studies_delete),
    route(STUDY + "duplicate/", "duplicate", post=studies.studies_duplicate),
    route(STUDY + "gaps/", "gaps", get=studies.studies_gaps),
    route("examples/", "examples", get=studies.examples_list),
    route("examples/<str:name>/open/", "example-open", post=studies.examples_open),
    route(STUDY + "model/", "model", get=model.model_retrieve, patch=model.model_update),
    *(pattern for resource in entries.RESOURCES for pattern in resource.routes()),
    model.section("method", schema.Method, "the method that turns answers into probabilities"),
    model.section("simulation", schema.Simulation, "the simulation's settings"),
    model.section("people", schema.People, "the people around the site"),
    route(STUDY + "evidence/", "evidence", get=model.evidence_retrieve, put=model.evidence_set),
    route(STUDY + "evidence/try/", "evidence-try", post=model.evidence_try),
    route(STUDY + "records/", "records", get=model.records_list, patch=model.records_save),
    route(STUDY + "site-pictures/", "site-pictures", post=model.site_pictures_create),
    route(STUDY + "site-pictures/<str:name>/", "site-picture", get=model.site_pictures_retrieve),
    route(STUDY + "runs/", "runs", get=runs.runs_list, post=runs.runs_create),
    route(RUN, "run", get=runs.runs_retrieve),
    route(RUN + "cancel/", "run-cancel", post=runs.runs_cancel),
    route(RUN + "results/", "results", get=runs.runs_results),
    route(RUN + "file/", "run-file", get=runs.runs_file),
    route(RUN + "outdated/", "run-outdated", get=runs.runs_outdated),
    route(RUN + "cut-sets/", "cut-sets", get=runs.runs_cut_sets),
    route(
        RUN + "gate-importances/",
        "gate-importances",
        get=runs.runs_gate_importances,
        post=runs.runs_ask_gate_importance,
    ),
    route(RUN + "decisions/", "run-decisions", get=decisions.runs_decisions),
    route(RUN + "what-if/", "what-if", post=decisions.runs_what_if),
    route(RUN + "best-measures/", "best-measures", post=decisions.runs_best_measures),
    route(STUDY + "reports/", "reports", get=reports.reports_list, post=reports.reports_create),
    route(REPORT, "report", get=reports.reports_retrieve, delete=reports.reports_delete),
    route(REPORT + "file/", "report-file", get=reports.reports_file),
    route(STUDY + "file/", "study-file", get=files.studies_file),
    route(STUDY + "exports/<str:format>/", "export", get=files.exports_retrieve),
    route(STUDY + "exports/<str:format>/notes/", "export-notes", get=files.exports_notes),
    route(STUDY + "imports/study/", "import-study", post=files.imports_study),
    route("templates/workbook/", "workbook-template", get=files.templates_workbook),
]
