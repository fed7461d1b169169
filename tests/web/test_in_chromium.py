"""`examgen desk` as a process, in a real browser."""

import subprocess
import sys
from contextlib import contextmanager

import openpyxl
import psutil
from playwright.sync_api import expect

from examgen.exams import record
from examgen.simulation.scanned_class import scan_class
from tests.browser import browser_page, needs_browser
from tests.helpers import read_csv

pytestmark = needs_browser
expect.set_options(timeout=60_000)  # a busy machine is no failure
CLASS = "Öğrenci No;Adı Soyadı\n9901;Işıl Örnek\n9902;Çağrı Deneme\n9903;Ege Örnek\n"


@contextmanager
def served(folder):
    command = [sys.executable, "-m", "examgen", "desk", folder, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield process, next(line.strip() for line in process.stdout if line.startswith("http://127.0.0.1:"))
        finally:
            process.kill()


@contextmanager
def opened(address, language):
    with browser_page(address, locale=language, viewport={"width": 1366, "height": 768}) as page:
        page.set_default_timeout(60_000)
        page.goto(address)
        yield page


def type_in(page, *texts):
    """Each into its own field, with Tab between them and Enter at the end."""
    for place, text in enumerate(texts, 1):
        page.keyboard.type(text)
        page.keyboard.press("Enter" if place == len(texts) else "Tab")


def go_to(page, step):
    page.click(f"nav a:nth-child({step})")
    page.wait_for_load_state()


def test_from_an_empty_folder_to_a_gradebook(tmp_path):
    exam = tmp_path / "desk" / "Ara Sınav"
    with served(exam.parent) as (_, address), opened(address, "tr-TR") as page:
        page.keyboard.type("Ara Sınav\n")
        page.click("[value='add:shaft-yield']")
        page.fill("[name=points-0]", "on")
        expect(page.locator("#fault-points-0")).to_contain_text("sayı")
        page.fill("[name='rules.tr']", "Telefon yasak.")
        page.locator("[name=tolerance]").evaluate("field => field.scrollIntoView()")
        expect(page.locator("#why-not")).to_contain_text("sayı")  # its field is out of sight
        page.fill("[name=points-0]", "10")
        expect(page.locator("#saved")).to_have_text("✓ Kaydedildi")
        page.click("[aria-controls=sample-key]")
        expect(page.locator("#sample-key img").first).not_to_have_js_property("naturalWidth", 0)

        go_to(page, 2)
        page.set_input_files(
            "[name=list]", {"name": "obs.csv", "mimeType": "text/csv", "buffer": CLASS.encode("cp1254")}
        )
        expect(page.locator("tbody")).to_contain_text("Çağrı Deneme")
        page.click("form[action$='/print/build'] button")
        expect(page.locator("a.file.primary")).to_be_visible()

        # 9901 is right, with a correction in the first box. 9902 wrote two values there. 9903's paper is typed.
        built = record.read(exam / "exam")
        key = {}
        for row in read_csv(exam / "exam" / "key.csv"):
            key.setdefault(row["student_id"], {})[row["item"]] = row["value"]
        first = next(item for item in built.items if item.kind == "number")
        right = key["9901"][first.id]
        on_paper = {0: {first.id: f"~~37~~ {float(right):.4g}"}, 1: {first.id: "~~37~~ 1 2"}}
        scan_class(exam / "exam", built, on_paper, tmp_path / "pile.pdf")
        go_to(page, 3)
        page.set_input_files("[name=files]", tmp_path / "pile.pdf")
        expect(page.locator(".tile strong").first).to_have_text("2 / 3")
        page.click("a[href$='who=9903']")
        page.wait_for_load_state()  # the field has the focus before the scripts have come
        expect(page.locator("#answers input:focus")).to_be_visible()
        page.keyboard.type("".join(f"{key['9903'][item]}\n" for item in built.item_ids))
        expect(page.locator(".toasts")).to_contain_text("Ege Örnek")

        go_to(page, 4)
        expect(page.locator("[name=reading-0]")).to_be_focused()
        said = {"9901": right, "9902": "1 veya 2"}
        one, other = (said[each.input_value()] for each in page.locator("[name=student]").all())
        type_in(page, f"{one} ")
        expect(page.locator("[name=reading-1]")).to_be_focused()  # Enter after a correction has accepted nothing
        type_in(page, other)
        page.click(".empty a.primary")

        page.click("td a.button")
        expect(page.locator("dd.typed").first).to_have_text("1 veya 2")
        expect(page.locator("#mark [name=points]")).to_be_focused()
        page.keyboard.type("1\n")
        expect(page.locator(".empty")).to_be_visible()
        page.keyboard.press("Alt+z")
        expect(page.locator("#mark [name=points]")).to_be_focused()
        type_in(page, "0,5", "İki değer")
        page.click(".empty a.primary")
        for name, points in (("Işıl", "0"), ("Çağrı", "0"), ("Ege", "1,5")):  # the drawing
            expect(page.locator("#mark")).to_contain_text(name)
            expect(page.locator("#mark [name=points]")).to_be_focused()
            type_in(page, points)
        page.click(".empty a.primary")

        with page.expect_download() as download:
            page.click("a.file.primary")
        download.value.save_as(tmp_path / "grades.xlsx")
        page.click("a[href$='/results/report']")
        expect(page.frame_locator("iframe").locator("body")).to_contain_text("Işıl Örnek")

    header, *rows = openpyxl.load_workbook(tmp_path / "grades.xlsx").worksheets[0].values
    totals = {row[0]: row[header.index("Toplam")] for row in rows}
    assert totals == {"9901": round(first.points, 2), "9902": 0.5, "9903": 10}


def test_a_killed_desk_loses_neither_the_saved_mark_nor_the_typing(answered):
    with served(answered.root) as (process, address), opened(address, "en-GB") as page:
        listening = {each.laddr.ip for each in psutil.Process(process.pid).net_connections() if each.status == "LISTEN"}
        assert listening == {"127.0.0.1"}
        page.goto(f"{address}exam/~/marking/item?item=Q1.sigma")
        page.fill("#mark [name=points]", "1")
        page.keyboard.press("Enter")
        expect(page.locator(".toasts")).to_contain_text("Saved")
        process.kill()
        process.wait()
        type_in(page, "0.5", "A range")
        expect(page.locator("#mark")).to_contain_text("may not be saved")
        expect(page.locator("#mark [name=comment]")).to_have_value("A range")
    answered.grade()
    assert [row["total"] for row in answered.table("grades")] == ["10", "9", "9", "6", ""]
