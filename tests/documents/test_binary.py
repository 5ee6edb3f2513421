"""Parquet data sets, and Excel, Word and PDF files, each written by another library than reads it."""

import datetime

import pytest

import graphparse
from graphparse import GraphparseWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")

TEXTS = ["We sailed.", "It rained."]


def read(path, **options):
    return [(graph.text, graph.extra) for graph in graphparse.read(path, **options)]


@pytest.fixture
def pandas():
    pytest.importorskip("pyarrow")
    return pytest.importorskip("pandas")


@pytest.mark.parametrize("index", [["a", "b"], [7, 3], range(10, 14, 2)])
def test_a_pandas_index_is_the_id_or_a_column(index, pandas, tmp_path):
    frame, path = pandas.DataFrame({"text": TEXTS}, index=index), tmp_path / "in.parquet"
    frame.to_parquet(path)
    assert [extra for _, extra in read(path)] == [{"document": label} for label in index]
    frame.rename_axis("key").to_parquet(path)
    assert [extra for _, extra in read(path)] == [{"key": label} for label in index]


def test_a_partitioned_folder_is_read_as_pyarrow_reads_it(pandas, tmp_path):
    frame = pandas.DataFrame({"text": TEXTS, "year": [2023, 2024], "port": ["St Ives/Hayle", "Oban"]})
    frame.to_parquet(tmp_path, partition_cols=["year", "port"])
    (tmp_path / "_temporary").mkdir()
    frame.to_parquet(tmp_path / "_temporary" / "part.parquet")
    (tmp_path / "_SUCCESS").touch()
    rows = pytest.importorskip("pyarrow.parquet").read_table(tmp_path).to_pylist()
    assert read(tmp_path) == [(row.pop("text"), row) for row in rows] and len(rows) == 2


@pytest.fixture
def workbook(tmp_path):
    pytest.importorskip("python_calamine")

    def workbook(**sheets):
        book = pytest.importorskip("openpyxl").Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path := tmp_path / "in.xlsx")
        return path

    return workbook


def test_a_sheet_is_read_as_its_csv_would_be(workbook):
    rows = [["id", "text", "day", "fare"], [7, TEXTS[0], datetime.date(2024, 5, 1), 2.5], [], [8, 42]]
    path = workbook(Log=[[], [None, "Voyages of May"], [], *([None, *row] for row in rows)])
    assert read(path) == [
        (TEXTS[0], {"day": "2024-05-01", "fare": "2.5", "document": "7"}),
        ("42", {"day": "", "fare": "", "document": "8"}),
    ]


def test_every_sheet_with_text_is_read(workbook):
    path = workbook(May=[["text"], TEXTS[:1]], Sums=[["x", "y"], [1, 2]], June=[["Comment"], TEXTS[1:]])
    with pytest.warns(GraphparseWarning, match="the sheet 'Sums' is left out"):
        assert read(path) == [(TEXTS[0], {"sheet": "May"}), (TEXTS[1], {"sheet": "June"})]
    with pytest.raises(InputError, match="no column 'body'"):
        read(path, column="body")


def test_a_cover_sheet_is_passed_over(workbook):
    with pytest.warns(GraphparseWarning, match="the sheet 'Cover' is left out: it has no table"):
        assert read(workbook(Cover=[["Log of the ferry"]], May=[["text"], TEXTS[:1]])) == [(TEXTS[0], {})]


def test_a_word_document_gives_its_paragraphs_items_and_cells(tmp_path):
    pytest.importorskip("mammoth")
    document = pytest.importorskip("docx").Document()
    document.add_heading("The log")
    paragraph = document.add_paragraph("We sai")
    paragraph.add_run("led").bold = True
    paragraph.add_run(" nowhere").font.strike = True
    paragraph.add_run(" at <six> &amp; seven.\nIt rained.")
    document.add_paragraph("buy oars", style="List Bullet")
    for cell, text in zip(document.add_table(1, 2).rows[0].cells, ["wind", "tide"], strict=True):
        cell.text = text
    document.save(path := tmp_path / "in.docx")
    expected = ["The log", "We sailed at <six> &amp; seven.", "It rained.", "buy oars", "wind", "tide"]
    assert [text for text, _ in read(path)] == expected


def pdf(path, *pages):
    """A file with the given lines on each page."""
    pytest.importorskip("pypdfium2")
    kids = " ".join(f"{4 + 2 * number} 0 R" for number in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"]
    objects.append("<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>")
    for lines in pages:
        content = "BT /F 12 Tf 14 TL 72 720 Td " + " ".join(f"({line}) Tj T*" for line in lines) + " ET"
        resources = "/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>"
        objects.append(f"<</Type/Page/Parent 2 0 R{resources}/Contents {len(objects) + 2} 0 R>>")
        objects.append(f"<</Length {len(content)}>>\nstream\n{content}\nendstream")
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    path.write_text(f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF\n")
    return path


def test_a_pdf_files_sentences_run_over_lines_and_pages(tmp_path):
    path = pdf(tmp_path / "in.pdf", ["The com-", "pany did not", "1"], ["sell the ferry. It rained.", "2"])
    assert [" ".join(graph.words) for graph in graphparse.read(path)] == [
        "The company did not sell the ferry .",
        "It rained .",
    ]


def test_a_number_that_ends_a_page_is_text_unless_it_counts_the_pages(tmp_path):
    path = pdf(tmp_path / "in.pdf", ["It sank in", "1912"], ["and lay", "41"], ["there.", "42"])
    assert [" ".join(graph.words) for graph in graphparse.read(path)] == ["It sank in 1912 and lay there ."]


def test_a_pdf_file_or_page_with_no_text_says_so(tmp_path):
    with pytest.raises(InputError, match=r"in\.pdf: the PDF file has no text; .* OCR"):
        read(pdf(tmp_path / "in.pdf", []))
    with pytest.warns(GraphparseWarning, match="1 page with no text"):
        assert len(read(pdf(tmp_path / "in.pdf", [], TEXTS))) == 2


@pytest.mark.parametrize(
    ("suffix", "module"), [("xlsx", "python_calamine"), ("docx", "mammoth"), ("pdf", "pypdfium2")]
)
def test_a_damaged_file_is_our_error(suffix, module, tmp_path):
    pytest.importorskip(module)
    (path := tmp_path / f"in.{suffix}").write_bytes(b"PK\x03\x04 cut short")
    with pytest.raises(InputError, match=f"in.{suffix}: cannot read it as"):
        read(path)
