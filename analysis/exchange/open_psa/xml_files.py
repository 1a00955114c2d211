"""XML files as people really save them, and the place of an element in them."""

import codecs
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers import expat

from analysis.exchange.open_psa import limits
from riskstudy.document.strict_json import require_size
from riskstudy.problems import InputError, Problem, refusal, refuse_if_any
from riskstudy.translation import gettext as _

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})[\"']")
_CODE_PAGES = ("iso", "cp", "mac", "koi", "gb", "big5", "shift", "euc", "tis")
_ROOTS = ("opsa-mef", "open-psa")


def looks_like_xml(content: bytes) -> bool:
    return content[:4096].decode(json.detect_encoding(content), "ignore").lstrip().startswith("<")


class XmlFiles:
    """The parsed files of one model, and the problems found in them so far."""

    def __init__(self, files: Sequence[tuple[str, bytes]]) -> None:
        _require_size(files)
        self.roots: list[Element] = []
        self.problems: list[Problem] = []
        self._files: list[_File] = []
        for name, content in files:
            try:
                self._files.append(file := _File(name, content))
                self.roots.append(file.parse())
            except InputError as error:
                self.problems += error.problems
        refuse_if_any(self.problems)

    def place(self, element: Element) -> str:
        file, line = self._lines[element]
        return file.place(line)

    def keep_places(self) -> None:
        """Before any element is taken out."""
        self._lines  # noqa: B018

    @cached_property
    def _lines(self) -> dict[Element, tuple["_File", int]]:
        # The fast parser keeps no line numbers, so a second pass finds them, and only when there is a problem.
        return {
            element: (file, line)
            for file, root in zip(self._files, self.roots, strict=True)
            for element, line in zip(root.iter(), file.element_lines(), strict=True)
        }

    def report(self, element: Element, code: str, message: str) -> None:
        self.problems.append(Problem(code, self.place(element), message))
        if len(self.problems) >= limits.PROBLEMS_TOLD:
            message = _("Reading stopped after %(count)s problems.") % {"count": len(self.problems)}
            raise InputError([*self.problems, Problem("too_many_problems", "", message)])


def _require_size(files: Sequence[tuple[str, bytes]]) -> None:
    if len(files) > limits.FILES:
        raise refusal("too_large", _("A model can have at most %(limit)s files.") % {"limit": limits.FILES})
    require_size(sum(len(content) for _name, content in files))
    if sum(content.count(b"<") for _name, content in files) > limits.TAGS:
        raise refusal("too_large", _("A model can have at most %(limit)s XML tags.") % {"limit": f"{limits.TAGS:,}"})


class _RootReachedError(Exception):
    pass


class _File:
    def __init__(self, name: str, content: bytes) -> None:
        self._name = name
        text = self._decoded(content)
        # XML allows nothing before its declaration, but a pasted file often has an empty line there.
        self._text = text.lstrip()
        self._lines_before = text.count("\n", 0, len(text) - len(self._text))

    def place(self, line: int) -> str:
        return _("%(file)s, line %(line)s") % {"file": self._name, "line": line + self._lines_before}

    def _decoded(self, content: bytes) -> str:
        # The bytes outrank the declaration, which stays as it was when an editor saves the file as Unicode.
        encoding: str = json.detect_encoding(content)
        if encoding == "utf-8" and (declared := _DECLARED_ENCODING.match(content)):
            encoding = self._declared(declared[1].decode())
        try:
            return content.decode(encoding)
        except UnicodeDecodeError as error:
            self._lines_before = content[: error.start].decode(encoding, "ignore").count("\n")
            message = _("This is not %(encoding)s text. Save the file again as UTF-8, or declare its real encoding.")
            raise refusal("bad_xml", message % {"encoding": encoding.upper()}, place=self.place(1)) from None

    def _declared(self, name: str) -> str:
        with suppress(LookupError):
            encoding = codecs.lookup(name).name
            if encoding.startswith(("utf-8", "utf-16", "utf-32", "ascii")):
                return "utf-8"
            if encoding.startswith(_CODE_PAGES):
                return encoding
        message = _("The encoding “%(encoding)s” is not supported. Save the file as UTF-8.") % {"encoding": name}
        raise refusal("bad_xml", message, place=self._name)

    def parse(self) -> Element:
        self._refuse_entities()
        try:
            root = fromstring(self._text)
        except ParseError as error:
            raise self._damaged(error.code, error.position[0]) from None
        namespace, _brace, tag = root.tag.rpartition("}")
        if tag not in _ROOTS:
            message = _("This is not an Open-PSA model: one starts with <opsa-mef>, and this with <%(tag)s>.")
            raise refusal("not_a_study", message % {"tag": tag[:80]}, place=self.place(self.element_lines()[0]))
        if namespace:
            for element in root.iter():
                element.tag = element.tag.removeprefix(namespace + "}")
        return root

    def _damaged(self, code: int, line: int) -> InputError:
        message = _("The file is damaged: it is not valid XML (%(reason)s).") % {"reason": expat.ErrorString(code)}
        return refusal("bad_xml", message, place=self.place(line))

    def _refuse_entities(self) -> None:
        """Entities can be declared only in a document type, so a file that passes has none to fetch or expand."""
        parser = expat.ParserCreate()

        def document_type(_name: str, system: str | None, public: str | None, has_declarations: bool) -> None:
            if system or public or has_declarations:
                message = _(
                    "The DOCTYPE refers to another file or holds declarations. External entities and entity "
                    "expansion are not accepted: remove the DOCTYPE, and write out each entity where it is used."
                )
                raise refusal("entity", message, place=self.place(parser.CurrentLineNumber))

        def root(*_element: object) -> None:
            raise _RootReachedError

        parser.StartDoctypeDeclHandler, parser.StartElementHandler = document_type, root
        try:
            with suppress(_RootReachedError):
                parser.Parse(self._text, True)
        except expat.ExpatError as error:
            raise self._damaged(error.code, error.lineno) from None

    def element_lines(self) -> list[int]:
        parser, lines = expat.ParserCreate(), []
        parser.StartElementHandler = lambda *_element: lines.append(parser.CurrentLineNumber)
        parser.Parse(self._text, True)
        return lines
