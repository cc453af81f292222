from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.link import link_to, read_link
from tests.shared_files import DATA

SALES_AND_RETURNS = DATA / "cases" / "sales-and-returns.xlsx"
VEHICLES = DATA / "cases" / "vehicles.xlsx"


def reopened(project):
    """From its file, and from its link."""
    return read_project(project_bytes(project)), read_link(link_to(project, "", "").rpartition("=")[2])
