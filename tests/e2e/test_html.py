"""The HTML report in headless Chromium."""

import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright
from scratch import REPOSITORY, Scratch

CORPUS = REPOSITORY / "corpus"
OPEN_ROOF = CORPUS / "std/faulty/roof-with-a-hole.std"
SEVERAL_FAULTS = [CORPUS / "std/faulty", CORPUS / "diadem/faulty"]
MARKUP = "<img src=x onerror=alert(1)>\"'&amp;<!--"

QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

Opener = Callable[..., Page]


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    assert program, "chromium is not on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET_BROWSER)


@pytest.fixture
def report(browser: Browser, project: Scratch) -> Iterator[Opener]:
    """Opens the report on some paths. No page may log, fail, ask or fetch anything."""
    incidents: list[str] = []
    requests: list[str] = []
    file = project.path / "report.html"
    pages: list[Page] = []

    def open_report(*paths: str | Path, scripts: bool = True, width: int = 1280) -> Page:
        project.run("meshvet", "check", "--exit-zero", "--output-format=html", "-o", file, *paths)
        page = browser.new_page(
            java_script_enabled=scripts, viewport={"width": width, "height": 900}
        )
        page.on("console", lambda message: incidents.append(message.text))
        page.on("pageerror", lambda error: incidents.append(error.message))
        page.on("dialog", lambda dialog: incidents.append(dialog.message))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(file.as_uri())
        pages.append(page)
        return page

    yield open_report
    for page in pages:
        page.close()
    assert incidents == []
    assert set(requests) == {file.as_uri()}


def shown(page: Page, attribute: str) -> list[str | None]:
    return [article.get_attribute(attribute) for article in page.locator("article:visible").all()]


def rim(page: Page) -> Locator:
    return page.locator(".view .fault .line")


def place(label: Locator) -> str:
    return f"{label.get_attribute('x')} {label.get_attribute('y')}"


def test_the_page_opens_with_the_verdict_and_counts(report: Opener) -> None:
    page = report(OPEN_ROOF)
    expect(page.locator("header h1")).to_have_text("Failed")
    expect(page.locator(".tiles .severe")).to_have_text("1 severe")
    expect(page.get_by_label("Counts by file")).to_contain_text(OPEN_ROOF.name)
    expect(page.get_by_label("Counts by rule")).to_contain_text("topology/open-polyhedron")
    expect(report(CORPUS / "std/sound").locator("header h1")).to_have_text("Passed")


def test_filters_by_class_and_rule_combine(report: Opener) -> None:
    page = report(*SEVERAL_FAULTS)
    everything = shown(page, "class")
    page.get_by_role("checkbox", name="severe").uncheck()
    milder = [kind for kind in everything if kind != "severe"]
    assert 0 < len(milder) < len(everything)
    assert shown(page, "class") == milder
    expect(page.locator("output")).to_have_text(f"{len(milder)} of {len(everything)} shown")

    page.get_by_role("combobox").select_option("topology/open-polyhedron")
    expect(page.locator("section:visible")).to_have_count(0)
    page.get_by_role("checkbox", name="severe").check()
    assert set(shown(page, "data-rule")) == {"topology/open-polyhedron"}


def test_dragging_turns_the_drawing_with_its_labels(report: Opener) -> None:
    page = report(OPEN_ROOF)
    label = page.locator(".scene text.vertex").first
    first_view, first_place = rim(page).get_attribute("d"), place(label)
    page.locator(".view").hover()
    page.mouse.down()
    page.locator(".view").hover(position={"x": 300, "y": 120})
    page.mouse.up()
    turned = rim(page).get_attribute("d")
    assert turned != first_view
    assert place(label) != first_place
    assert place(label) in str(page.locator(".view .corner").get_attribute("d"))

    page.locator(".view").hover(position={"x": 50, "y": 50})
    assert rim(page).get_attribute("d") == turned


def test_the_nearest_face_of_a_solid_is_painted_last(report: Opener) -> None:
    page = report(OPEN_ROOF)
    faces = page.locator(".solid .face")
    first_order = [face.get_attribute("data-z") for face in faces.all()]
    for _ in range(21):  # Half a turn.
        page.locator(".view").press("ArrowRight")
    assert [face.get_attribute("data-z") for face in faces.all()] == first_order[::-1]


def test_keys_turn_and_buttons_zoom_and_reset(report: Opener) -> None:
    page = report(OPEN_ROOF)

    def width() -> float:
        return round(rim(page).evaluate("path => path.getBBox().width"), 1)

    first = width()
    page.get_by_role("button", name="Zoom in").click()
    assert width() == pytest.approx(1.4 * first, abs=0.3)
    page.get_by_role("button", name="First view").click()
    assert width() == first
    page.locator(".view").press("ArrowLeft")
    assert width() != first
    page.locator(".view").press("ArrowRight")
    assert width() == first


def test_without_scripts_the_first_view_and_the_rule_page_show(report: Opener) -> None:
    page = report(OPEN_ROOF, scripts=False)
    expect(rim(page)).to_be_visible()
    expect(page.locator(".locator circle")).to_be_visible()
    expect(page.locator(".scene text.fault")).to_have_text(["edge 67", "edge 69", "edge 79"])
    expect(page.locator("#filters")).to_be_hidden()

    remedy = page.locator("[id='topology/open-polyhedron']").get_by_role("heading", name="Remedy")
    expect(remedy).to_be_hidden()
    page.locator("article").get_by_role("button", name="topology/open-polyhedron").click()
    expect(remedy).to_be_visible()


def test_a_plot_marks_the_stated_value_and_the_offender(report: Opener) -> None:
    page = report(CORPUS / "diadem/faulty/stale-claims.dat")
    plot = page.locator("[data-rule='diadem/stale-extreme'] .plot").first
    for part in (".course", "text.stated", "circle.offender", "text.offender"):
        expect(plot.locator(part)).to_be_visible()


def test_markup_in_a_file_or_its_name_stays_text(report: Opener, project: Scratch) -> None:
    name = f"{MARKUP}.std"
    ending = "</samp></script><b id=planted>"
    project.write({name: OPEN_ROOF.read_text().replace("1 10.0", f"1 {ending}")})
    header = (CORPUS / "diadem/faulty/stale-claims.dat").read_bytes()
    titled = header.replace(b"\n200,", b"\n200,</svg><i id=planted>")
    (project.path / "run.dat").write_bytes(titled)
    shutil.copy(CORPUS / "diadem/faulty/stale-claims.i16", project.path)

    page = report(name, "run.dat")
    expect(page.locator("img, #planted")).to_have_count(0)
    expect(page.locator("section h2").first).to_have_text(name)
    expect(page.locator("samp", has_text=ending)).to_have_count(1)
    expect(page.locator(".plot figcaption").first).to_contain_text("</svg><i id=planted>")


def test_the_page_fits_a_phone(report: Opener) -> None:
    page = report(*SEVERAL_FAULTS, width=390)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
