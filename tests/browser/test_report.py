"""The report, read back from a real browser and compared with the other commands."""

import csv
import json
import re
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import pytest
from playwright.sync_api import expect

YEAST = "examples/budding-yeast-2004.bnet"
LEVELS = "tests/cases/levels.ginml"
SEVENTY = "tests/cases/seventy-inputs.bnet"

# The second species reads the first to no effect, so that both are named in a note.
SBML = """<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3"
  version="1" xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1"><model>
<q:listOfQualitativeSpecies>{}</q:listOfQualitativeSpecies>
<q:listOfTransitions><q:transition>
<q:listOfOutputs><q:output q:qualitativeSpecies="s1"/></q:listOfOutputs>
<q:listOfFunctionTerms><q:defaultTerm q:resultLevel="0"/>
<q:functionTerm q:resultLevel="1"><math xmlns="http://www.w3.org/1998/Math/MathML">
<apply><and/>
  <apply><eq/><ci>s0</ci><cn>0</cn></apply><apply><eq/><ci>s0</ci><cn>1</cn></apply>
</apply>
</math></q:functionTerm></q:listOfFunctionTerms>
</q:transition></q:listOfTransitions></model></sbml>"""

# Each row's name, and its values from left to right as they are drawn.
HEAT_MAP = """() => [...document.querySelectorAll('#heat-map .row')].map(row => {
  const cells = [...row.querySelectorAll('.value')].flatMap(text => {
    const places = [...text.x.baseVal].map(x => x.value);
    const values = places.length > 1 ? [...text.textContent] : [text.textContent];
    return values.map((value, index) => [places[index], value]);
  });
  cells.sort((a, b) => a[0] - b[0]);
  return [row.querySelector('.name').textContent, cells.map(cell => cell[1])];
})"""

# The names that are cut off by the edge of their figure, or drawn too small to read.
ILLEGIBLE = """texts => texts.filter(text => {
  const box = text.getBoundingClientRect();
  const edge = text.ownerSVGElement.getBoundingClientRect();
  return box.left < edge.left || box.right > edge.right || box.height < 10;
}).map(text => text.textContent)"""


def heat_map(page):
    return dict(page.evaluate(HEAT_MAP))


def columns(text):
    names, *rows = csv.reader(text.splitlines())
    return {name: [row[index] for row in rows] for index, name in enumerate(names)}


def saved(page, figure):
    with page.expect_download() as download:
        page.click(f"#{figure} .save")
    assert download.value.suggested_filename == f"{figure}.svg"
    root = ElementTree.parse(download.value.path()).getroot()
    assert root.tag == "{http://www.w3.org/2000/svg}svg"
    return {text.text for text in root.iterfind(".//{*}text")}


@pytest.mark.parametrize("model", [YEAST, LEVELS])
def test_the_heat_map_is_the_list(bnfix, report, model):
    page = report(model)
    assert heat_map(page) == columns(bnfix("list", model, "--format", "csv"))
    assert page.inner_text("#count") == f"{bnfix('count', model).strip()} fixed points"
    assert page.inner_text("#level") == "Proved"


def test_the_graph_marks_p(bnfix, report):
    page = report(YEAST)
    plan = json.loads(bnfix("pfvs", YEAST, "--method", "best", "--format", "json"))
    assert page.locator("#signed-graph .pfvs text").all_text_contents() == plan["pfvs"]
    assert page.locator("#signed-graph .positive path").count() == 21
    assert page.locator("#signed-graph .negative path").count() == 14


@pytest.mark.parametrize("model", [YEAST, LEVELS])
def test_too_many_points_give_frequencies(bnfix, report, model):
    shown = heat_map(report(model, "--max-points", 3))
    rows = list(csv.DictReader(bnfix("frequencies", model, "-f", "csv").splitlines()))
    shares = {name: float(cell.rstrip("%")) / 100 for name, (cell,) in shown.items()}
    expected = {row["variable"]: float(row["share"]) for row in rows}
    assert shares == pytest.approx(expected, abs=0.0005)


def test_a_huge_count_is_exact_and_a_rare_state_is_not_never(report, tmp_path):
    model = tmp_path / "rare.bnet"
    rule = " & ".join(f"x{index}" for index in range(70))
    model.write_text(f"all, {rule}\nnotall, !all\nnever, all & notall\n")
    page = report(model)
    assert page.inner_text("#count") == "About 1.18 × 10²¹ fixed points"
    assert page.inner_text("#exact") == f"{2**70:,}"
    cells = heat_map(page)
    shown = [cells[name][0] for name in ["all", "notall", "never", "x0"]]
    assert shown == ["<0.1%", ">99.9%", "0%", "50.0%"]


def test_slow_frequencies_give_a_sample_that_says_so(bnfix, report):
    page = report(SEVENTY, "--patience", 0, "--max-points", 30)
    assert heat_map(page) == columns(bnfix("sample", SEVENTY, "-n", 30, "-f", "csv"))
    assert "only a sample: 30 fixed points" in page.inner_text("#heat-map .caption")
    assert "frequenc" not in page.inner_text("#methods")


def test_no_fixed_point(report):
    page = report("tests/cases/no-fixed-point.bnet")
    assert page.inner_text("#count") == "No fixed point"
    assert "proved that there is none" in page.inner_text("#methods")
    assert page.locator("#heat-map").count() == 0


@pytest.mark.parametrize("model", [YEAST, SEVENTY])
def test_an_unchecked_run_claims_nothing(report, model):
    page = report(model, "--no-verify")
    assert page.inner_text("#level") == "Not verified"
    assert "not cross-checked" in page.inner_text("#result")
    assert "proved" not in page.inner_text("main").lower().replace("not proved", "")


def test_changes_notes_versions_and_digest(bnfix, report, tmp_path):
    model, certificate = tmp_path / "model.bnet", tmp_path / "certificate"
    model.write_text("a, !b | (!b & c)\nb, !a\nc, c\nd, d\n")
    changes = ["--set", "c=1", "--inputs", "0", "--where", "a | d"]
    page = report(model, *changes)
    methods = page.inner_text("#methods")
    for fact in ["c=1", "inputs were fixed at 0", "1 fixed point satisfying “a | d”"]:
        assert fact in methods
    assert "no effect: c on a" in page.inner_text("#notes")
    assert "free" not in methods + page.inner_text("#notes")

    bnfix("count", model, *changes, "--certificate", certificate)
    digest = re.search(r"sha256:\w{64}", certificate.read_text()).group()
    assert page.inner_text("#digest") == digest
    assert digest in methods
    assert page.inner_text("#program") == bnfix("--version").strip()
    name, version = page.inner_text("#solver").split()
    lock = (Path(__file__).parents[2] / "Cargo.lock").read_text()
    assert f'name = "{name}"\nversion = "{version}.' in lock


@pytest.mark.parametrize("max_points", [64, 0])
def test_names_stay_text(report, tmp_path, max_points):
    names = ["<script>", "=1+1", "</svg><img>", "a&amp;b", "<!--"]
    title = "</title><script>alert(1)</script>"
    model = tmp_path / "names.sbml"
    species = [
        f'<q:qualitativeSpecies q:id="s{index}" q:name={quoteattr(name)}/>'
        for index, name in enumerate(names)
    ]
    model.write_text(SBML.format("".join(species)))
    changes = ["--where", '"<script>"', "--set", "<!--=1", "--title", title]
    page = report(model, *changes, "--max-points", max_points)
    assert sorted(heat_map(page)) == sorted(names)
    assert set(names) <= saved(page, "heat-map") & saved(page, "signed-graph")
    assert set(page.locator("#sets code").all_inner_texts()) == {names[0], *names[2:4]}
    assert "<script> on =1+1" in page.inner_text("#notes")
    assert page.title() == page.inner_text("h1") == f"Fixed points of {title}"
    assert title in page.inner_text("#methods")
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)


@pytest.mark.parametrize("variables", [10, 1000])
def test_small_and_large_models_are_legible(bnfix, report, tmp_path, variables):
    model = tmp_path / "generated.bnet"
    bnfix("generate", "-n", variables, "--tau", 6, "--tau-plus", 5, "-o", model)
    page = report(model)
    page.eval_on_selector_all("details", "all => all.forEach(one => one.open = true)")
    names = {f"x{number + 1}" for number in range(variables)}
    assert names <= saved(page, "heat-map") & saved(page, "signed-graph")
    assert page.locator("#heat-map .name").evaluate_all(ILLEGIBLE) == []
    page.check("#signed-graph input")
    assert page.locator("#signed-graph text").evaluate_all(ILLEGIBLE) == []
    for width in [1280, 400]:
        page.set_viewport_size({"width": width, "height": 720})
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    # What A4 and Letter paper both have within their margins, in CSS pixels.
    page.set_viewport_size({"width": 680, "height": 940})
    page.emulate_media(media="print")
    boxes = [sheet.bounding_box() for sheet in page.locator(".sheets svg").all()]
    assert all(box["width"] <= 680 and box["height"] <= 940 for box in boxes)
    assert page.locator("button:visible").count() == 0


def test_the_methods_paragraph_is_copied(report):
    page = report(YEAST)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.click("#copy")
    expect(page.locator("#copy")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == page.inner_text("#methods")


def test_the_page_needs_no_script(report):
    page = report(YEAST, scripts=False)
    assert page.locator(".sheets > svg:visible").count() == 2
    assert page.locator("button:visible").count() == 0


def test_a_click_on_a_fixed_point_colours_the_graph_as_the_command_does(bnfix, report):
    page, point = report(YEAST), bnfix("list", YEAST, "-f", "bits").split()[4]
    head = page.locator("#heat-map [data-cell] > text").nth(4)
    head.click()
    picture = ElementTree.fromstring(bnfix("graph", YEAST, "--state", point))
    on = [vertex.find("{*}text").text for vertex in picture.iterfind(".//{*}g[@class='on']")]
    assert page.locator("#signed-graph .on text").all_text_contents() == on != []
    assert {"on", "off"} <= saved(page, "signed-graph")
    head.click()
    assert page.locator("#signed-graph .on").count() == 0
    assert page.locator("#signed-graph .pfvs").count() == 6


def test_what_never_varies_is_folded(report):
    page = report(YEAST)
    never = page.locator("#heat-map details .name")
    assert never.all_text_contents() == ["Cln3", "Swi5", "Cdc20", "Clb56", "Clb12", "Mcm1"]
    expect(never.first).to_be_hidden()
    page.click("#heat-map summary")
    expect(never.first).to_be_visible()


def test_outputs_by_inputs_notes_without_backticks_and_the_reason(report, tmp_path):
    model = tmp_path / "model.bnet"
    model.write_text("a, !b\nb, !a\nout, a & signal\n")
    page = report(model)
    cells = ["signal=0", "2", "0%", "signal=1", "2", "50.0%"]
    assert page.locator("#response td").all_inner_texts() == cells
    assert "signal" in page.inner_text("#notes")
    assert "`" not in page.inner_text("main")
    page = report(model, "--phenotype", "a | signal")
    assert page.locator("#response td").all_inner_texts()[2::3] == ["50.0%", "100%"]
    assert "negative cycle" in report("tests/cases/no-fixed-point.bnet").inner_text("#reason")
