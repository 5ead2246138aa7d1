"""Every example in the README and in docs/ runs, and prints what the page says it prints."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import gbtruss as gt

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page):
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^```(python|console)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def run_python(code, namespace, name):
    if ">>>" not in code:
        exec(compile(code, name, "exec"), namespace)
        return
    test = doctest.DocTestParser().get_doctest(code, namespace, name, None, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
    namespace.update(test.globs)


def run_console(session, cli):
    for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, _, expected = step.partition("\n")
        command, _, redirect = command.partition(" > ")
        program, *words = shlex.split(command, comments=True)
        assert program == "gbtruss"
        _, out, err = cli(*words)
        if redirect:
            Path(redirect).write_text(out, encoding="utf-8")
            out = ""
        assert doctest.OutputChecker().check_output(expected, err + out, FLAGS), step + err + out


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_examples(page, cli, tmp_path, monkeypatch):
    # The README runs in a checkout, the tutorial anywhere, and the rest in the tutorial's folder.
    if page.name != "tutorial.md":
        place = tmp_path / "gbtruss" / "examples" if page.name == "README.md" else tmp_path
        shutil.copytree(ROOT / "gbtruss" / "examples", place, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend("")  # as in an interactive session
    namespace = {}
    for language, code in blocks(page):
        if language == "python":
            run_python(code, namespace, page.name)
        else:
            run_console(code, cli)


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    found = gt.truss_decomposition([(0, 1)])
    members = [name for name in dir(found) + dir(found.graph) if not name.startswith("_")]
    assert [x for x in gt.__all__ + members if not re.search(rf"`(Graph\.)?{x}\b", page)] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    unlisted = [page.name for page in PAGES if f"](docs/{page.name}) |" not in readme]
    assert unlisted == ["README.md", "index.md"]


def test_the_reference_tells_every_public_name_without_being_built():
    page = (ROOT / "docs/reference.md").read_text("utf-8")
    prose = re.sub(r"(?s)```.*?```", "", page)
    assert [x for x in gt.__all__ if not re.search(rf"`{x}\b", prose)] == []
