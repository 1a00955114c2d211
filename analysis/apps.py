from django.apps import AppConfig


class AnalysisConfig(AppConfig):
    name = "analysis"

    def ready(self) -> None:
        from analysis.services.reports import named_reports_withdraw
        from analysis.services.slow_checks import require_possible
        from elicitation.experts import traces
        from riskstudy.studies.services import register_slow_check

        traces.register(named_reports_withdraw)
        register_slow_check(require_possible)
