"""The Word file, read back."""

import io
import re
from dataclasses import replace

import docx
import pandas as pd
import pytest
from docx.oxml.ns import qn
from PIL import Image

import reliability_core as rc
from reliability_core.cli.report import main
from reliability_core.project import Project
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices import fatigue
from reliability_core.project.choices import report as choices
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.logo import stored_logo
from reliability_core.views.blocks import Chart, Picture, ResultTable, Section, Step
from reliability_core.views.charts.static import fonts
from reliability_core.views.report.contents import Chapter, gather
from reliability_core.views.report.outline import outline
from reliability_core.views.report.page import report_html
from reliability_core.views.report.word import report_docx
from reliability_core.views.report.word.equations import equation_lines
from tests.pages_in_process import open_page, project_with
from tests.project.projects import LABEL
from tests.report.reading_back import Page
from tests.report.test_users_text import assert_as_typed, labelled_project


def opened(report):
    return docx.Document(io.BytesIO(report_docx(report)))


def lines(part):
    """Every paragraph, those in tables too."""
    return [paragraph.text for paragraph in part._element.iter(qn("w:p"))]


def styled(document, name):
    return [paragraph.text for paragraph in document.paragraphs if paragraph._p.style == name]


def cells(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def alone(key):
    project = Project()
    project.open_example(PAGES[key].example)
    for page, choice in choices.INCLUDE.items():
        project.study().set(choice, page == key)
    if key == "system":
        project.study().set(SYSTEM, project.study().get(SYSTEM))
    if key == "fatigue":  # A report leaves out the life at a stress that was only guessed.
        project.study().set(fatigue.STRESS, 310)
    return project


@pytest.fixture(scope="module")
def bulbs():
    return gather(alone("plot").study())


def test_a_docx_suffix_gives_a_word_file(tmp_path):
    # For two failures, the shape times their log ratio is the x that solves x tanh(x / 2) = 2: 2.39936.
    data = rc.LifeData.from_times([1, 2.718281828459045], unit="years")
    rc.write_report(data, tmp_path / "r.DOCX", title="Fans", author="Test lab", length="short")
    document = docx.Document(tmp_path / "r.DOCX")
    assert styled(document, "Title") == ["Fans"] and "2.399" in lines(document)
    assert any("Only 2 failures" in caution for caution in styled(document, "Caution"))
    assert (document.core_properties.title, document.core_properties.author) == ("Fans", "Test lab")
    assert [path.name for path in tmp_path.iterdir()] == ["r.DOCX"]


@pytest.mark.parametrize("key", choices.INCLUDE)
def test_each_analysis_has_the_dashboards_figures_and_the_html_reports_tables(key):
    project = alone(key)
    report = gather(project.study())
    document = opened(report)
    said = lines(document)
    for metric in open_page(key, project).metric:
        assert re.sub(r"\\(\W)", r"\1", metric.value).replace("\u2060", "") in said
    assert report.conclusions[0].section.answer in said

    html = Page(report_html(report)).text
    items = [item for part in outline(report) for item in part.items]
    results = [table for table in document.tables if table._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader")]
    assert len(results) == sum(isinstance(item, ResultTable) for item in items)
    for table in results:
        assert " ".join(" ".join(text for row in cells(table) for text in row).split()) in html

    drawings = [item for item in items if isinstance(item, Chart | Picture)]
    captions = [caption for caption in styled(document, "Caption") if caption.startswith("Figure")]
    assert captions == [f"Figure {n}. {drawing.title}" for n, drawing in enumerate(drawings, 1)]
    for shape, drawing in zip(document.inline_shapes, drawings, strict=True):
        assert shape._inline.docPr.get("descr").startswith(drawing.title)
        image = document.part.related_parts[shape._inline.xpath(".//a:blip/@r:embed")[0]].image
        assert image.px_width / shape.width.inches > 280
    assert not any(styled(document, "Formula")), "a formula was left as LaTeX"
    assert len(styled(document, "Formula")) >= sum(len(i.formulas) for i in items if isinstance(i, Step))


def test_headings_are_words_own_and_every_style_is_defined(bulbs):
    document = opened(bulbs)
    headings = [p.text for p in document.paragraphs if p.style.name == "Heading 1"]
    assert headings[:2] == ["Conclusions", "1. The data"] and headings[-1].startswith("Appendix")
    used = set(document.element.xpath("//w:pStyle/@w:val"))
    assert len(used) > 10 and used <= {style.style_id for style in document.styles}
    fields = document.sections[0].footer._element.iter(qn("w:instrText"))
    assert [field.text for field in fields] == ["PAGE", "NUMPAGES"]


def test_a_table_is_rounded_marked_and_shaded(bulbs):
    frame = pd.DataFrame({"Lot": ["A", "B"], "Life": [1234.567, None], "Share": [0.125, 0.5]})
    table = ResultTable("Lots", frame, "", 3, ["Share"], [1], {(0, 2): 1.0}, {(0, 1): "best"})
    chapter = Chapter(PAGES["plot"], [Section("Lots", blocks=[table])])
    document = opened(replace(bulbs, chapters=[chapter], data_charts=[]))
    (written,) = (table for table in document.tables if table.cell(0, 0).text == "Lot")
    assert cells(written)[:2] == [["Lot", "Life", "Share"], ["A", "best 1,230", "12.5%"]]
    assert [bool(row.cells[0].paragraphs[0].runs[0].bold) for row in written.rows] == [True, False, True]
    assert written.cell(1, 2)._tc.xpath("w:tcPr/w:shd/@w:fill") == ["9AC7E4"]


def test_the_firms_header_and_lines_to_sign(bulbs):
    assert opened(bulbs).sections[0].header.is_linked_to_previous
    study = alone("plot").study()
    Image.new("RGB", (300, 100), "navy").save(logo := io.BytesIO(), "PNG")
    study.set(choices.LOGO, stored_logo(logo.getvalue()))
    for choice, words in ((choices.COMPANY, "Acme"), (choices.NUMBER, "TR-7"), (choices.SIGNATURES[1], "Ng")):
        study.set(choice, words)
    document = opened(gather(study, length="short"))
    header = document.sections[0].header
    assert cells(header.tables[0]) == [["", "Acme", "Report number: TR-7"]]
    (size,) = header._element.xpath(".//wp:extent")
    assert size.cx / size.cy == pytest.approx(3)
    signed = [row[:2] for row in cells(document.tables[-1])[1:]]
    assert signed == [["Prepared by", ""], ["Checked by", "Ng"], ["Approved by", ""]]


def test_users_text_stays_text():
    study = labelled_project().study()
    for choice in (choices.COMPANY, choices.NUMBER, *choices.SIGNATURES):
        study.set(choice, LABEL)
    document = opened(gather(study, length="short"))
    text = " ".join(lines(document) + lines(document.sections[0].header))
    assert text.count(LABEL) > 30
    assert_as_typed(text)
    assert_as_typed(" ".join(document.element.xpath("//wp:docPr/@descr")))
    assert {field.text.split()[0] for field in document.element.iter(qn("w:instrText"))} == {"SEQ"}


def test_characters_that_xml_cannot_hold_and_a_long_title(bulbs):
    odd = "a\x00b\x0bc\x1bd\ud800e\ufffff"
    report = replace(bulbs, title=odd + "x" * 300, author=odd, notes=f"{odd}\r\nsecond\tline", chapters=[])
    document = opened(report)
    assert "a b c d e f\nsecond\tline" in lines(document)
    assert styled(document, "Title") == ["a b c d e f" + "x" * 300]


def test_a_label_that_no_font_can_draw_is_given_under_its_chart(monkeypatch):
    monkeypatch.setattr(fonts, "_family_with", lambda letter: None if letter in "時間" else "DejaVu Sans")
    study = project_with(rc.LifeData.from_times([410, 620, 790], unit="時間")).study()
    remarks = styled(opened(gather(study, length="short")), "Remark")
    assert any(remark.endswith("no font could draw: Time (時間).") for remark in remarks)


def spelt(node):
    """An equation's structure in brief."""
    tag = node.tag.rpartition("}")[2]
    if tag in ("t", "chr", "begChr", "endChr"):
        return (node.text or node.get(qn("m:val"))).strip("\u2009\u200b")
    inner = "".join(map(spelt, node))
    return f"{tag}<{inner}>" if tag in ("f", "den", "sub", "sup", "nary", "d", "rad", "acc") else inner


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{1}{n + 2} = 1{,}234.5", "f<1den<n+2>>=1,234.5"),
        (r"\left(\frac{t}{\eta}\right)^\beta", "d<()f<tden<η>>>sup<β>"),
        (r"[1 - (a)_i]^{2}", "d<[]1−d<()a>sub<i>>sup<2>"),
        (r"\sum_{i}^{n} \ln(t + 1) - r", "nary<∑sub<i>sup<n>lnd<()t+1>>−r"),
        (r"\sqrt{\hat\theta}", "rad<acc<\u0302θ>>"),
    ],
)
def test_an_equation_keeps_its_structure(latex, expected):
    assert [spelt(line) for line in equation_lines(latex)] == [expected]


def test_a_long_equation_takes_several_lines():
    latex = " + ".join(f"{n}.123456" for n in range(20))
    parted = [spelt(line) for line in equation_lines(latex)]
    assert len(parted) > 2 and "".join(parted) == latex.replace(" ", "")


def test_from_the_command(tmp_path, capsys):
    for name in "ab":
        (tmp_path / f"{name}.csv").write_text("Hours to failure\n410\n620\n790\n")
    a, b, out = (str(tmp_path / name) for name in ("a.csv", "b.csv", "out"))
    assert main([a, "-o", f"{out}/fans.docx", "--length", "short"]) == 0
    assert main([b, "-o", out, "--format", "docx", "--length", "short"]) == 0
    names = sorted(path.name for path in (tmp_path / "out").iterdir())
    assert names == ["b-tables.xlsx", "b.docx", "fans-tables.xlsx", "fans.docx"]
    assert styled(docx.Document(f"{out}/fans.docx"), "Title") == ["Life data analysis: a"]
    with pytest.raises(SystemExit):
        main([a, b, "-o", f"{out}/both.docx"])
    assert "give a folder and --format docx" in capsys.readouterr().err
