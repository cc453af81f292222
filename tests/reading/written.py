"""The same rows as each kind of file, written by hand so that a test can put anything into them."""

import csv
import io
import zipfile
from html import escape


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def is_number(cell):
    return str(cell).isascii() and str(cell).replace(".", "", 1).isdigit()


def delimited(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode()


def html(rows):
    lines = ("<tr>" + "".join(f"<td>{escape(str(cell))}" for cell in row) for row in rows)
    return f"<table>{''.join(lines)}</table>".encode()


def xml2003(rows):
    def cell(text):
        kind = "Number" if is_number(text) else "String"
        return f'<Cell><Data ss:Type="{kind}">{escape(str(text))}</Data></Cell>'

    lines = "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in rows)
    return f'<Workbook><Worksheet ss:Name="A"><Table>{lines}</Table></Worksheet></Workbook>'.encode()


SHARED = object()
"""In an xlsx row, the first shared string."""


def xlsx_rows(rows):
    def cell(text):
        if text is SHARED:
            return '<c t="s"><v>0</v></c>'
        return f'<c t="{"n" if is_number(text) else "str"}"><v>{escape(str(text))}</v></c>'

    return "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)


def xlsx(rows, extra="", shared="", styles="", names=("A",)):
    """`extra` is XML that follows the rows. Every sheet holds the same."""
    sheets = "".join(f'<sheet name="{name}" r:id="a"/>' for name in names)
    return zipped(
        {
            "xl/workbook.xml": f"<workbook>{sheets}</workbook>",
            "xl/_rels/workbook.xml.rels": '<all><Relationship Id="a" Type="worksheet" Target="a.xml"/></all>',
            "xl/a.xml": f"<worksheet>{xlsx_rows(rows)}{extra}</worksheet>",
            "xl/sharedStrings.xml": f"<sst><si>{shared}</si></sst>",
            "xl/styles.xml": f"<styleSheet>{styles}</styleSheet>",
        }
    )


def ods_row(cells, repeats=1, of_row="", of_cells=""):
    def cell(text):
        value = f'value-type="float" value="{text}"' if is_number(text) else 'value-type="string"'
        return f"<table-cell {value} {of_cells}><p>{escape(str(text))}</p></table-cell>"

    return f'<table-row number-rows-repeated="{repeats}" {of_row}>{"".join(map(cell, cells))}</table-row>'


def ods_of(*tables, styles=""):
    """From the XML of each table's rows."""
    inner = "".join(f'<table name="S{n}">{rows}</table>' for n, rows in enumerate(tables))
    return zipped({"content.xml": f"<document>{styles}{inner}</document>"})


def ods(rows):
    return ods_of("".join(map(ods_row, rows)))
