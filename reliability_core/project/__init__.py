"""Everything that a user has open: data sets and choices. Inputs only, never results."""

from .data_set import DataSet, Upload
from .project import Project
from .study import Study

__all__ = ["DataSet", "Project", "Study", "Upload"]
