"""The lesson that the Worked examples page shows."""

from reliability_core.project.choice_kinds import Option

TITLES = {
    "bulbs": "Median ranks and the Weibull plot",
    "mean-life": "The exponential mean life",
    "exponential-or-weibull": "Exponential or Weibull?",
    "eight-blocks": "Blocks in series and parallel",
    "prior-weibull": "Prior sensitivity, Weibull with shape 2",
    "prior-exponential": "Prior sensitivity, exponential",
    "grouped": "Grouped data and Pearson's χ²",
    "ball-bearings": "Lieblein and Zelen's ball bearings",
    "generator-fans": "Nelson's generator fans",
    "bearing-cage": "Abernethy's bearing cage",
    "halfbeak": "A repaired engine: gaps are not lives",
}
LESSON = Option(
    "examples.lesson",
    "Lesson",
    "bulbs",
    per_data=False,
    options={key: f"{number}. {title}" for number, (key, title) in enumerate(TITLES.items(), start=1)},
)
CHOICES = (LESSON,)
