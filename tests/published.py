"""The data of the published examples, typed here apart from the product's own copies."""

import reliability_core as rc

BULBS = rc.LifeData.from_times([52, 71, 89, 108, 130, 149, 167, 186, 205, 223])
FIFTY_UNITS = rc.LifeData.from_times([65, 110, 380, 420, 505, 580, 650, 840, 910, 950], [950] * 40)
WITH_SUSPENSIONS = rc.LifeData.from_times([150, 560, 800, 1720, 5230, 6890], [340, 1130, 2470, 4210])


def hundred_devices(stopped_at=795.1):
    failures = [7.0, 14.1, 18.9, 31.6, 52.8, 80.0, 164.5, 355.4, 451.0, 795.1]
    return rc.LifeData.from_times(failures, [stopped_at] * 90)
