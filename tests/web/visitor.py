"""A person at the desk, without a browser: reads its pages, and sends their forms as they stand."""

import io
import time
from typing import NamedTuple

import lxml.html
from werkzeug.datastructures import MultiDict
from werkzeug.test import Client

from examgen.web.app import create_app

SECRET = "not-to-be-guessed"
HOST = "127.0.0.1:8123"


class Refusal(NamedTuple):
    field: str
    text: str


class Page:
    def __init__(self, visitor, html):
        self.visitor = visitor
        self.tree = lxml.html.fromstring(html)

    def texts(self, xpath):
        return [" ".join(element.text_content().split()) for element in self.tree.xpath(xpath)]

    @property
    def text(self):
        return self.texts("//main")[0]

    @property
    def faults(self):
        places = self.tree.xpath("//*[@data-fault][normalize-space()]")
        return {place.get("data-fault"): place.text_content() for place in places}

    def rows(self, table="//table"):
        rows = self.tree.xpath(f"{table}//tr[td]")
        return [[" ".join(cell.text_content().split()) for cell in row.xpath("td")] for row in rows]

    def value(self, name):
        return self.tree.xpath("//input[@name=$name]/@value", name=name)[0]

    def link(self, text):
        return self.tree.xpath("//a[contains(., $text)]/@href", text=text)[0]

    def send(self, action, fields=(), having=None, within=""):
        """Send the first form whose address ends so, that has the field `having` and stands `within` this XPath."""
        forms = (form for form in self.tree.xpath(f"{within}//form") if form.action.endswith(action))
        form = next(form for form in forms if having is None or having in form.inputs)
        data = MultiDict(form.form_values())
        for name, value in dict(fields).items():
            data.setlist(name, value if isinstance(value, list) else [value])
        where = "data" if form.method == "POST" else "query_string"
        return self.visitor.ask(form.action, method=form.method, **{where: data})


class Visitor:
    def __init__(self, root, language="en"):
        self.client = Client(create_app(root.resolve(), SECRET, 8123))
        self.headers = {"Accept-Language": language, "X-Desk": "1"}
        self.exam = "~"

    def fetch(self, address, **options):
        """The response. An address with no leading slash is one of the exam's."""
        if not address.startswith("/"):
            address = f"/{SECRET}/exam/{self.exam}/{address}"
        options = {"base_url": f"http://{HOST}", "headers": self.headers, "follow_redirects": True} | options
        return self.client.open(address, buffered=True, **options)

    def ask(self, address, **options):
        """A Page, or a Refusal."""
        response = self.fetch(address, **options)
        assert response.status_code < 500, response.text
        return Page(self, response.text) if response.status_code == 200 else Refusal(**response.json)

    def home(self):
        return self.ask(f"/{SECRET}/")

    def after_job(self, screen):
        while self.fetch("job").json["running"]:
            time.sleep(0.05)
        return self.ask(screen)


def upload(name, content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content), name
