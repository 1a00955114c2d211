from django.urls import include, path, re_path

from riskstudy.api import documentation
from riskstudy.api.errors import not_found

handler400 = "riskstudy.web.bad_requests.bad_request"
handler500 = "riskstudy.web.views.server_error"

urlpatterns = [
    path("", include("riskstudy.web.urls")),
    path("", include("riskstudy.accounts.urls")),
    path("", include("riskstudy.studies.urls")),
    path("", include("riskstudy.studies.editor.urls")),
    path("", include("riskstudy.studies.event_trees.urls")),
    path("", include("elicitation.urls")),
    path("", include("elicitation.imports.urls")),
    path("", include("analysis.urls")),
    path("api/v1/", include("analysis.api.urls")),
    path("api/v1/", include("elicitation.api.urls")),
    path("api/v1/", include("riskstudy.studies.api")),
    path("api/schema/", documentation.openapi, name="api-schema"),
    path("api/schema/study-file/", documentation.study_file, name="api-study-file-schema"),
    path("api/docs/", documentation.page, name="api-docs"),
    re_path("^api/", not_found),
]
