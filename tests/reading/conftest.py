import io

import openpyxl
import pytest


@pytest.fixture
def save(tmp_path):
    """Write text, bytes, or a workbook given as {sheet: rows}, under a name that says nothing of its kind."""

    def write(content, encoding="utf-8"):
        if isinstance(content, dict):
            book, buffer = openpyxl.Workbook(), io.BytesIO()
            book.remove(book.active)
            for name, rows in content.items():
                sheet = book.create_sheet(name)
                for row in rows:
                    sheet.append(row)
            book.save(buffer)
            content = buffer.getvalue()
        path = tmp_path / "class list.dat"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def warned():
    return []
