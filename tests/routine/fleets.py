"""Projects opened from files, as the dashboard opens them."""

from pathlib import PurePath

from reliability_core.project import DataSet, Project, Upload
from reliability_core.reading.reader import File
from tests.shared_files import DATA

CASES = DATA / "cases"
PUMPS = """Serial,Supplier,Built,Impeller,Hours,Status,Failure mode,Repair cost
P1,Acme,2024-01-10,5,410,Failed,Seal,120
P2,Acme,2024-01-31,7,620,Failed,Bearing,300
P3,Acme,2024-02-01,,1000,Running,,
P4,Bolt,2024-02-15,6,350,Failed,Seal,90
P5,Bolt,2024-03-01,9,790,Failed,Seal,150
P6,Bolt,2024-03-20,5,900,Running,,
P7,,2024-03-21,8,950,Running,,
"""


def case(name):
    return File((CASES / name).read_bytes(), name)


def text_file(text, name="pumps.csv"):
    return File(text.encode(), name)


def opened(file, **options):
    reading = file.read(options)
    assert reading.data is not None, reading.error
    project = Project()
    upload = Upload(file.name, file.content, options)
    return project, project.add(DataSet(PurePath(file.name).stem, reading.data, upload))
