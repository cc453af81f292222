"""Tests at several stresses, drawn from a known model."""

from itertools import product

import numpy as np

import reliability_core as rc

K = 8.617333262e-5
TEMP, RH, LOT = "Temp (°C)", "RH (%)", "Lot"
PECK = {TEMP: "arrhenius", RH: "power"}
USE = {TEMP: 40, RH: 50}
FIVE_CELLS = [(85, 85), (110, 85), (110, 65), (130, 85), (130, 65)]


def log_scale(celsius, humidity):
    return -2.5 + 0.7 / (K * (celsius + 273.15)) - 2.7 * np.log(humidity)


def damp_heat(cells=FIVE_CELLS, units=6, stop=3000, seed=1, stretch=lambda celsius, humidity: 1, **columns):
    celsius, humidity = np.repeat(np.array(cells, dtype=float), units, axis=0).T
    scales = np.exp(log_scale(celsius, humidity)) * stretch(celsius, humidity)
    lives = scales * np.random.default_rng(seed).weibull(2, len(scales))
    return rc.LifeData(
        np.minimum(lives, stop),
        np.where(lives < stop, lives, np.inf),
        unit="hours",
        columns={TEMP: celsius, RH: humidity, **columns},
    )


def with_columns(data, **columns):
    return data.replace(columns={**data.columns, **columns})


DAMP = damp_heat()
SQUARE = list(product((110, 130), (65, 85)))
