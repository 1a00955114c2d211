"""Built into every template, by the settings."""

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from riskstudy.accounts import authors

register = template.Library()


@register.simple_tag(takes_context=True)
def author_mark(context: template.Context) -> str:
    return authors.author_mark(getattr(context, "request", None))


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    """Takes the place of Django's tag, so that no form can forget to name its author."""
    token, mark = CsrfTokenNode().render(context), author_mark(context)
    return format_html('{}<input type="hidden" name="{}" value="{}">', token, authors.FIELD, mark) if mark else token
