"""A page's forms, read from its HTML and sent as a browser with no script would send them."""

from urllib.parse import urljoin

from lxml import html


class PageForm:
    def __init__(self, response, element):
        self.client = response.client
        self.action = urljoin(response.wsgi_request.get_full_path(), element.get("action", ""))
        self.values = {}
        for name, value in element.form_values():
            self.values.setdefault(name, []).append(value.removeprefix("\n"))

    def send(self, **typed):
        return self.client.post(self.action, self.values | typed, follow=True)


def form_with(response, name, value=None):
    """The first form that posts, and that has a field or a button of this name and value."""
    control = f"*[@name='{name}']" if value is None else f"*[@name='{name}' and @value='{value}']"
    found = html.fromstring(response.text).xpath(f"//form[@method='post'][.//{control}]")
    assert found, f"{response.wsgi_request.get_full_path()} has no form with {control}"
    return PageForm(response, found[0])


def seen_on(response):
    """What the page's forms say of the revision that they show."""
    return {"seen": form_with(response, "seen").values["seen"][0]}
