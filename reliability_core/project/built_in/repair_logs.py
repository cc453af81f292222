"""Published logs of repaired machines."""

from functools import partial

from reliability_core.life.repair_log import Clock, RepairLog

from .example import Example

_VALVE_SEATS = (
    "E251 761; E252 759; E327 98 667; E328 326 653 653 667; E329 665; E330 84 667; E331 87 663; E389 646 "
    "653; E390 92 653; E391 651; E392 258 328 377 621 650; E393 61 539 648; E394 254 276 298 640 644; "
    "E395 76 538 642; E396 635 641; E397 349 404 561 649; E398 631; E399 596; E400 120 479 614; E401 323 "
    "449 582; E402 139 139 589; E403 593; E404 573 589; E405 165 408 604 606; E406 249 594; E407 344 497 "
    "613; E408 265 586 595; E409 166 206 348 389; E410 601; E411 410 581 601; E412 611; E413 608; E414 "
    "587; E415 367 603; E416 202 563 570 585; E417 587; E418 578; E419 578; E420 586; E421 585; E422 582"
)
_HALFBEAK = (
    "Halfbeak 1382 2990 4124 6827 7472 7567 8845 9450 9794 10848 11993 12300 15413 16497 17352 17632 "
    "18122 19067 19172 19299 19360 19686 19940 19944 20121 20132 20431 20525 21057 21061 21309 21310 "
    "21378 21391 21456 21461 21603 21658 21688 21750 21815 21820 21822 21888 21930 21943 21946 22181 "
    "22311 22634 22635 22669 22691 22846 22947 23149 23305 23491 23526 23774 23791 23822 24006 24286 "
    "25000 25010 25048 25268 25400 25500 25518 25518.1"
)
_GROWTH_TEST = "Prototype 5 40 43 175 389 712 747 795 1299 1478 1500"


def _log(text: str, unit: str, clock: Clock = "meter") -> RepairLog:
    """ "A 10 25 40; B 30" is A failing at 10 and 25 and watched until 40, and B watched until 30."""
    rows = [
        (name, float(age), "end" if place == len(ages) else "failure")
        for name, *ages in map(str.split, text.split(";"))
        for place, age in enumerate(ages, 1)
    ]
    system, ages, events = zip(*rows, strict=True)
    return RepairLog(system, ages, events, unit=unit, clock=clock)


EXAMPLES = (
    Example(
        "valve-seats",
        "Nelson's valve seats",
        "A repair log: 48 replacements of valve seats on 41 diesel engines, of which 17 needed none.",
        "Nelson and Doganaksoy (1989), in the form given by the SMRD package for R",
        partial(_log, _VALVE_SEATS, "days", "service"),
    ),
    Example(
        "halfbeak",
        "The Halfbeak's diesel engine",
        "A repair log: 71 unscheduled repairs of one submarine engine that is wearing out.",
        "Ascher and Feingold (1984), “Repairable Systems Reliability”, in the form given by the SMRD "
        "package for R",
        partial(_log, _HALFBEAK, "hours"),
    ),
    Example(
        "growth-test",
        "A reliability growth test",
        "A repair log: ten failures of one system in 1,500 hours of testing and improving it.",
        "NIST/SEMATECH e-Handbook of Statistical Methods, chapter 8",
        partial(_log, _GROWTH_TEST, "hours"),
    ),
)
