import io
import struct
import zlib

import numpy as np
import pikepdf
import pytest
from PIL import Image, TiffImagePlugin

from examgen.errors import ExamgenError
from examgen.scanning.pages import sources
from examgen.simulation import scan_files


@pytest.fixture(autouse=True)
def closed_afterwards():
    yield
    sources.close()


def sheet(bars=1, ink=0):
    """A4 at 150 dpi, with so many bars down from its top left corner."""
    page = np.full((1754, 1240), 255, np.uint8)
    for bar in range(bars):
        page[100 + 200 * bar : 200 + 200 * bar, 100:400] = ink
    return page


def bars_of(page):
    assert page.dtype == np.uint8
    assert page.shape[0] / page.shape[1] == pytest.approx(2**0.5, rel=0.02)
    column = page[:, page.shape[1] // 5] < 110
    return int((column[1:] & ~column[:-1]).sum())


def refusal(path, page=1):
    with pytest.raises(ExamgenError) as caught:
        sources.load_page(path, page)
    assert path.name in caught.value.where
    assert caught.value.fix
    return caught.value


def edited_pdf(folder, edit, ink=20, **saving):
    """Three pages, of which `edit` changes the second."""
    scan_files.write_pdf(folder / "plain.pdf", [sheet(bars, ink) for bars in (1, 2, 3)], 150)
    with pikepdf.open(folder / "plain.pdf") as pdf:
        edit(pdf, pdf.pages[1])
        pdf.save(folder / "scan.pdf", compress_streams=False, **saving)
    return folder / "scan.pdf"


def test_files_come_in_natural_order_once_and_without_system_files(tmp_path):
    for name in ("s10.pdf", "S2.pdf", "s1.pdf", "s3/ö.jpg", "Thumbs.db", "._s1.pdf", ".git/a.png", "__MACOSX/b.png"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    found = sources.find_files([tmp_path, tmp_path / "s3" / ".." / "s1.pdf", tmp_path / "s3"])
    assert [path.name for path in found] == ["s1.pdf", "S2.pdf", "ö.jpg", "s10.pdf"]
    with pytest.raises(ExamgenError, match="gone.pdf: there is no such file"):
        sources.find_files([tmp_path / "gone.pdf"])


@pytest.mark.parametrize("write", [scan_files.write_pdf, scan_files.write_tiff])
def test_pages_are_read_by_content_in_any_order(tmp_path, write):
    path = tmp_path / "Tarama ş.jpg"
    write(path, [sheet(1), sheet(2, ink=30), sheet(3)], 150)
    assert sources.count_pages(path) == 3
    assert [bars_of(sources.load_page(path, page)) for page in (1, 3, 2, 2, 1)] == [1, 3, 2, 2, 1]
    assert "no such page" in refusal(path, 4).cause
    sources.close()
    write(path, [sheet(4)], 150)
    assert bars_of(sources.load_page(path, 1)) == 4


@pytest.mark.parametrize("dpi", [20, 72, 150, 1200])
def test_a_pdf_gives_its_scan_whatever_size_it_claims(tmp_path, dpi):
    scan_files.write_pdf(tmp_path / "scan.pdf", [sheet(2)], dpi)
    assert np.array_equal(sources.load_page(tmp_path / "scan.pdf", 1), sheet(2))


def test_a_pdf_is_turned_as_it_says_and_needs_no_owner_password(tmp_path):
    locked = pikepdf.Encryption(owner="secret", user="")
    path = edited_pdf(tmp_path, lambda pdf, page: page.rotate(90, relative=True), encryption=locked)
    assert bars_of(np.rot90(sources.load_page(path, 2))) == 2


def test_the_layers_of_a_compact_pdf_are_put_together(tmp_path):
    def add_red_stencil(pdf, page):
        bits = np.packbits(sheet(4) > 0, axis=1).tobytes()
        stencil = pdf.make_stream(bits, Subtype=pikepdf.Name.Image, Width=1240, Height=1754, ImageMask=True)
        page.Resources.XObject.Text = stencil
        page.contents_add(b" 1 0.1 0.1 rg /Text Do")

    assert bars_of(sources.load_page(edited_pdf(tmp_path, add_red_stencil), 2)) == 4


@pytest.mark.parametrize("colour", [(40, 70, 210), (235, 70, 70), (100, 100, 100)])
@pytest.mark.parametrize(
    ("mode", "name"),
    [("RGB", "a.jpg"), ("CMYK", "a.jpg"), ("P", "a.png"), ("RGB", "a.tif"), ("RGB", "a.pdf"), ("RGB", "a.bmp")],
)
def test_coloured_ink_stays_dark(tmp_path, colour, mode, name):
    pixels = np.where(sheet(2)[..., None] == 0, colour, 255).astype(np.uint8)
    Image.fromarray(pixels).convert(mode, dither=Image.Dither.NONE).save(tmp_path / name)
    assert bars_of(sources.load_page(tmp_path / name, 1)) == 2


def test_transparent_is_white_and_sixteen_bits_are_not_cut_off(tmp_path):
    Image.fromarray(np.dstack([0 * sheet(), 255 - sheet(2)])).save(tmp_path / "alpha.png")
    Image.fromarray(sheet(3, ink=40).astype(np.uint16) * 257).save(tmp_path / "deep.png")
    assert np.array_equal(sources.load_page(tmp_path / "alpha.png", 1), sheet(2))
    assert np.array_equal(sources.load_page(tmp_path / "deep.png", 1), sheet(3, ink=40))


@pytest.mark.parametrize("name", ["photo.jpg", "photo.tif"])
def test_a_large_photo_is_turned_and_made_smaller(tmp_path, name):
    exif = Image.Exif()
    exif[0x0112] = 6  # to be shown turned clockwise
    Image.fromarray(np.rot90(sheet(2))).resize((5262, 3720)).save(tmp_path / name, exif=exif)
    for _ in range(2):
        page = sources.load_page(tmp_path / name, 1)
        assert bars_of(page) == 2
        assert 2800 < len(page) <= 3600


def test_a_fax_gets_square_pixels_and_its_thumbnail_is_no_page(tmp_path):
    with TiffImagePlugin.AppendingTiffWriter(tmp_path / "fax.tif", new=True) as file:
        for size, kind in (((1687, 1146), 2), ((84, 57), 1), ((1687, 1146), 2)):
            frame = Image.fromarray(sheet(3) > 0).resize(size)
            frame.save(file, "TIFF", compression="group3", dpi=(204, 98), tiffinfo={254: kind})
            file.newFrame()
    assert sources.count_pages(tmp_path / "fax.tif") == 2
    page = sources.load_page(tmp_path / "fax.tif", 2)
    assert (bars_of(page), page.shape[1]) == (3, 1687)


def png_claiming(side):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    head = chunk(b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT" + zlib.compress(bytes(1000))) + chunk(b"IEND")


def half_of(kind):
    file = io.BytesIO()
    Image.fromarray(sheet(5)).save(file, kind)
    return file.getvalue()[: file.tell() // 2]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"", "empty"),
        (lambda: b"student_id,name\n", "not a PDF"),
        (lambda: b"\0\0\0\x18ftypheic" + bytes(100), "save it as JPEG"),
        (lambda: b"PK\3\4 %PDF-1.4", "unpack"),
        (lambda: b"II*\0" + bytes(range(200)), "damaged"),
        (lambda: half_of("PDF"), "cut short"),
        (lambda: half_of("JPEG"), "cut short"),
        (lambda: half_of("PNG"), "cut short"),
        (lambda: png_claiming(13_000), "too large"),
        (lambda: png_claiming(100_000), "too large"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, words):
    (tmp_path / "scan.pdf").write_bytes(content())
    assert words in str(refusal(tmp_path / "scan.pdf"))


def test_a_locked_pdf_and_one_with_too_many_pages_are_refused(tmp_path):
    locked = edited_pdf(tmp_path, lambda pdf, page: None, encryption=pikepdf.Encryption(owner="a", user="b"))
    assert "password" in refusal(locked).cause
    many = (tmp_path / "plain.pdf").read_bytes().replace(b"/Type/Pages/Count 3", b"/Count       100000")
    (tmp_path / "many.pdf").write_bytes(many)
    assert "more than 20,000 pages" in refusal(tmp_path / "many.pdf").cause


def huge_page(pdf, page):
    page.MediaBox = [0, 0, 10**6, 10**6]


def huge_picture(pdf, page):
    page.Resources.XObject.Scan.Width = page.Resources.XObject.Scan.Height = 60_000


def huge_commands(pdf, page):
    page.Contents.write(zlib.compress(bytes(60_000_000), 1), filter=pikepdf.Name.FlateDecode)


def spoilt_picture(pdf, page):
    page.Resources.XObject.Scan.write(bytes(5000), filter=pikepdf.Name.DCTDecode)


def lost_picture(pdf, page):
    del page.Resources.XObject.Scan


def lost_commands(pdf, page):
    del page.Contents


@pytest.mark.parametrize("edit", [huge_page, huge_picture, huge_commands, spoilt_picture, lost_picture, lost_commands])
def test_a_bad_page_of_a_pdf_is_not_blank_and_leaves_the_others(tmp_path, edit):
    path = edited_pdf(tmp_path, edit)
    assert refusal(path, 2).where.endswith("page 2")
    assert [bars_of(sources.load_page(path, page)) for page in (3, 1)] == [3, 1]


def test_an_empty_page_of_a_pdf_is_white(tmp_path):
    path = edited_pdf(tmp_path, lambda pdf, page: pdf.add_blank_page())
    assert sources.load_page(path, 4).min() == 255
    scan_files.write_pdf(tmp_path / "back.pdf", [sheet(0)], 150)
    assert sources.load_page(tmp_path / "back.pdf", 1).min() == 255


def test_a_bad_page_of_a_tiff_leaves_the_others(tmp_path):
    path = tmp_path / "scan.tif"
    scan_files.write_tiff(path, [sheet(1), sheet(2), sheet(3), sheet(4)], 150)
    group_4 = struct.pack("<HHIH", 259, 3, 1, 4)
    first, second, *rest = path.read_bytes().split(group_4)
    unknown = struct.pack("<HHIH", 259, 3, 1, 999)
    path.write_bytes(first + group_4 + second + unknown + rest[0] + group_4 + rest[1][:-200])
    assert sources.count_pages(path) == 4
    for page in (2, 2, 4):
        assert "damaged" in refusal(path, page).cause
    assert [bars_of(sources.load_page(path, page)) for page in (3, 1)] == [3, 1]
