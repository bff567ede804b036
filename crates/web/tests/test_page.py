"""The page, as a reader uses it."""

import gzip
import json
import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

FALSE_CLAIM = 'check "x^3+ax+b" -p 2 --if "a odd and b ≡ 2 (mod 4)" --then "v_index > 0"'
ENDLESS = 'disc "x^2 - (2^127-1)*(2^130+169)" --time-limit none'

ANSWERS = {
    'field "x^6+135"': "index = 17496",
    'table "x^3-a"': "exactly one of the 8 rows",
    FALSE_CLAIM: "Counterexample",
    'check "x^n-2" n=2..5 --then poly_monogenic': "Proved for each",
    'field "Q(sqrt(2), sqrt(3))"': "(√2 + √6)/2",
    'explain "x^6+4x+8" -p 2': "slope",
    'local "x^2+1" -p 2..5': "(5) = P1 · P2",
    'factor "x^7-1" -p 2': "x + 1048575",
    'ideal "x^2+5" 6 "x+1"': "N(I) = 6",
    'monogenic "x^3-12"': "K is monogenic",
    'scan "x^3+ax+b" a=1 b=11..18': "−3271",
    'derive "x^2-a" -p 3': "density 8/9",
    "sextic -6 1 -p 2": "Row E15",
    "--help": "Usage",
}


def finished(page):
    expect(page.locator("#result")).to_have_attribute("aria-busy", "false")


def follow(page, command):
    page.goto("#" + quote(command, safe=""))
    expect(page).to_have_title(re.compile(re.escape(command[:80])))
    finished(page)


def enter(page, text):
    page.fill("#box", text)
    page.press("#box", "Enter")
    finished(page)


def test_the_download_is_at_most_3_mb(folder):
    assert sum(len(gzip.compress(file.read_bytes(), 6)) for file in folder.iterdir()) <= 3_000_000


def test_a_link_shows_its_answer_within_the_width_of_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    for command, expected in ANSWERS.items():
        follow(page, command)
        assert expected in page.inner_text("#answer"), command
        assert "<div" not in page.inner_text("#answer"), command
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, command


def test_every_example_has_an_answer(page):
    page.goto("")
    for example in page.locator("#examples a").all():
        example.click()
        expect(page.locator("#command")).to_have_text("montes " + example.get_attribute("data-command"))
        finished(page)
        assert page.inner_text("#answer") and not page.inner_text("#error")


def test_the_box_finds_the_command(page):
    page.goto("")
    for typed, command in {
        "x^3 - a": 'table "x^3 - a"',
        "Q(sqrt(2), i)": 'field "Q(sqrt(2), i)"',
        "t^2 + 1": 'field "t^2 + 1"',
        "x^2-a --of splitting": 'table "x^2-a" --of splitting',
        "x^6+12 -p 2": 'local "x^6+12" -p 2',
        "x^3-a a=2..4": 'scan "x^3-a" a=2..4',
        "$ montes disc 'x^3-2' \\\n --certify": "disc 'x^3-2' \\\n --certify",
        "disc “x^3 - 2”": "disc “x^3 - 2”",
        "x^6+135": 'field "x^6+135"',
    }.items():
        enter(page, typed)
        assert page.text_content("#command") == "montes " + command
        assert page.inner_text("#status") == "Done.", typed
    assert page.url.endswith("#field%20%22x%5E6%2B135%22")
    page.go_back()
    expect(page.locator("#answer")).to_contain_text("−108")


def test_a_claim_is_checked_with_the_keyboard_alone(page):
    page.goto("")
    expect(page.locator("#box")).to_be_focused()
    page.keyboard.type("x^2-a")
    for key in ["Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
    for text in ["a ≡ 1 (mod 4)", "v_field_disc = 0", "2"]:
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_contain_text("Proved, for all members")
    page.reload()
    expect(page.locator("#then")).to_have_value("v_field_disc = 0")
    page.fill("#then", "v_field_disc = 2")
    page.press("#then", "Enter")
    expect(page.locator("#status")).to_have_text("The claim is false.")


def selected(page):
    return page.evaluate("""() => {
        const box = document.activeElement;
        return [box.id, box.selectionStart, box.selectionEnd];
    }""")


def test_an_error_points_at_its_place(page):
    page.goto("")
    enter(page, "field 'θ^2 + ? + 1'")
    assert page.inner_text("#error mark") == "?"
    assert selected(page) == ["box", 13, 14]
    enter(page, 'field "x^2+1')
    assert selected(page) == ["box", 6, 7]
    follow(page, 'check "x^2-a" --if "v(a) ≥ ?" --then "v_index = 0"')
    assert selected(page) == ["if", 7, 8]
    for typed, expected in {
        'feild "x^2+1"': "'field'",
        "field --input list.txt": "no files",
        "field x^2+1 --output answer.txt": "no files",
        "field x^2+1 > answer.txt": "no pipes",
    }.items():
        enter(page, typed)
        assert expected in page.inner_text("#error")
    page.goto("#field%20%E0%A4%A")
    expect(page.locator("#error")).to_contain_text("address is damaged")


def test_what_is_typed_stays_text(page):
    markup = "<img src=x id=intruder>"
    for command in [f'field "{markup}"', f'help "{markup}"', f'check "x^2-a" --then "{markup}"']:
        follow(page, command)
        assert "<img" in page.inner_text("#result")
        assert page.locator("#intruder").count() == 0
    cleaned = page.evaluate("""async () => {
        const holder = document.createElement("div");
        holder.append((await import("./typeset.js")).typeset('<b id="box">1</b><a href="x">2</a>'));
        return holder.innerHTML;
    }""")
    assert cleaned == "<b>1</b>2"


@pytest.mark.parametrize("command", ['field "x^6+135"', 'scan "x^6+a" a=135..135'])
def test_formats_are_copied_and_saved(page, command):
    follow(page, command)
    page.get_by_role("button", name="JSON").click()
    finished(page)
    with page.expect_download() as download:
        page.click("#save")
    assert download.value.suggested_filename == "montes.json"
    assert int(json.loads(download.value.path().read_text())["index"]) == 17496
    page.get_by_role("button", name="LaTeX").click()
    finished(page)
    page.click("#copy")
    expect(page.locator("#copy")).to_have_text("Copied")
    assert "\\begin{" in page.evaluate("navigator.clipboard.readText()")
    page.get_by_role("button", name="Typeset").click()
    assert page.locator("#answer sub").count() > 0


def test_long_work_shows_progress_and_stops(page):
    page.goto("#" + quote(ENDLESS))
    expect(page.locator("#status")).to_contain_text("digits")
    page.click("#stop")
    expect(page.locator("#status")).to_have_text("Stopped.")
    page.fill("#box", 'scan "x^3-a" a=1..1000000000')
    page.press("#box", "Enter")
    expect(page.locator("#status")).to_contain_text("of 1,000,000,000")
    expect(page.locator("#answer")).to_contain_text("−108")
    page.keyboard.press("Escape")
    expect(page.locator("#status")).to_contain_text("incomplete")
    expect(page.locator("#answer")).to_contain_text("−108")
    enter(page, ENDLESS.replace("none", "0.2"))
    assert page.inner_text("#status") == "Not all is proved."


def test_polygons_are_drawn_in_light_and_dark(page):
    follow(page, 'explain "x^6+4x+8" -p 2')
    colours = """() => [
        getComputedStyle(document.body).backgroundColor,
        getComputedStyle(document.querySelector("#answer svg text")).fill,
    ].map((colour) => Number(colour.match(/\\d+/)[0]))"""
    paper, ink = page.evaluate(colours)
    assert paper > 200 and ink < 60
    page.emulate_media(color_scheme="dark")
    paper, ink = page.evaluate(colours)
    assert paper < 60 and ink > 200
