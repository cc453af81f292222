"""Small tables of readings in the forms that people keep, each with what it means.

A path is written "name: time=reading ...", with "@stress" after the name.
In a destructive test the name is "-".
"""

TWO = "A: 0=9 100=8.5 200=8.1 | B: 0=9.2 100=8.4 200=7.7"
HOT = "1, 85 °C@85: 0=9 100=8.5 200=8.1 | 1, 105 °C@105: 0=9.2 100=8.4 200=7.7"
FOUR = (
    "A@85: 0=9 100=8.5 200=8.1 | B@85: 0=9.2 100=8.4 200=7.7 | "
    "C@105: 0=9.1 100=7.5 200=6.1 | D@105: 0=9.3 100=7.4 200=5.7"
)
PULLS = "-@100: 7=13.5 7=13.7 21=12.8 21=13.1 | -@130: 7=12 7=12.3 21=10.9 21=11.1"


def renamed(paths, **names):
    for old, new in names.items():
        paths = paths.replace(f"{old}:", f"{new}:").replace(f"{old}@", f"{new}@")
    return paths


# name: (table, paths, settings)
CLEAR = {
    "long": (
        "Pad,Hours,Thickness (mm)\nA,0,9\nA,100,8.5\nA,200,8.1\nB,0,9.2\nB,100,8.4\nB,200,7.7",
        TWO,
        {
            "unit": "hours",
            "quantity": "Thickness",
            "reading_unit": "mm",
            "threshold": None,
            "direction": None,
        },
    ),
    "long, sorted by time, with a row number and a remark": (
        "ID,Unit,Hours,wear_mm,Remark\n1,A,0,9,\n2,B,0,9.2,\n3,A,100,8.5,dusty\n4,B,100,8.4,\n"
        "5,A,200,8.1,\n6,B,200,7.7,",
        TWO,
        {"quantity": "wear", "reading_unit": "mm"},
    ),
    "long, with names only where they change": (
        "Pad,Hours,Thickness\nA,0,9\n,100,8.5\n,200,8.1\nB,0,9.2\n,100,8.4\n,200,7.7",
        TWO,
        {},
    ),
    "long, with times only where they change": (
        "Hours,Pad,Thickness\n0,A,9\n,B,9.2\n100,A,8.5\n,B,8.4\n200,A,8.1\n,B,7.7",
        TWO,
        {},
    ),
    "long, with times in words": (
        "Pad,Visit,Thickness\nA,Baseline,9\nA,Day 100,8.5\nA,Day 200,8.1\nB,Baseline,9.2\nB,Day 100,8.4\n"
        "B,Day 200,7.7",
        TWO,
        {"unit": "days"},
    ),
    "long, under headers in no list": (
        "Ort,Stunden,Zahnflanke\nA,0,9\nA,100,8.5\nA,200,8.1\nB,0,9.2\nB,100,8.4\nB,200,7.7",
        TWO,
        {"unit": "hours"},
    ),
    "long, with a nominal size and a column of units": (
        "Pad,Hours,Nominal,Value,Unit\nA,0,9.5,9,mm\nA,100,9.5,8.5,mm\nA,200,9.5,8.1,mm\n"
        "B,0,10,9.2,mm\nB,100,10,8.4,mm\nB,200,10,7.7,mm",
        TWO,
        {"reading_unit": "mm"},
    ),
    "long, with units in the cells": (
        "Pad,Time,Thickness\nA,0 h,9 mm\nA,100 h,8.5 mm\nA,200 h,8.1 mm\nB,0 h,9.2 mm\nB,100 h,8.4 mm\n"
        "B,200 h,7.7 mm",
        TWO,
        {"unit": "hours", "reading_unit": "mm"},
    ),
    "long, with readings below zero": (
        "Device,Hours,Power drop (dB)\nA,0,0\nA,100,-0.12\nA,200,−0.3\nB,0,0\nB,100,+0.01\nB,200,-2e-1",
        "A: 0=0 100=-0.12 200=-0.3 | B: 0=0 100=0.01 200=-0.2",
        {"reading_unit": "dB"},
    ),
    "long, with a threshold voltage as the reading": (
        "Device,Hours,Threshold voltage (V)\nA,0,9\nA,100,8.5\nA,200,8.1\nB,0,9.2\nB,100,8.4\nB,200,7.7",
        TWO,
        {"threshold": None, "reading_unit": "V"},
    ),
    "long, with numbers used again at each stress": (
        "Temp (°C),Unit,Hours,Output\n85,1,0,9\n85,1,100,8.5\n85,1,200,8.1\n105,1,0,9.2\n105,1,100,8.4\n"
        "105,1,200,7.7",
        HOT,
        {"stress_unit": "°C"},
    ),
    "long, with the stress in words": (
        "Condition,Unit,Hours,Output\n85C,1,0,9\n85C,1,100,8.5\n85C,1,200,8.1\n105C,1,0,9.2\n"
        "105C,1,100,8.4\n105C,1,200,7.7",
        HOT,
        {"stress_unit": "°C"},
    ),
    "long, with no stress at time 0": (
        "Unit,Temp (°C),Hours,Output\nA,,0,9\nA,85,100,8.5\nA,85,200,8.1\nB,,0,9.2\nB,105,100,8.4\n"
        "B,105,200,7.7",
        "A@85: 0=9 100=8.5 200=8.1 | B@105: 0=9.2 100=8.4 200=7.7",
        {},
    ),
    "long, with numbers used again in each lot": (
        "Lot,Unit,Hours,Output\nX,1,0,9\nX,1,100,8.5\nX,1,200,8.1\nY,1,0,9.2\nY,1,100,8.4\nY,1,200,7.7",
        renamed(TWO, A="X, 1", B="Y, 1"),
        {},
    ),
    "long, with a heading over each specimen": (
        "Batch A\nHours,Wear\n0,9\n100,8.5\n200,8.1\n\nBatch B\nHours,Wear\n0,9.2\n100,8.4\n200,7.7",
        renamed(TWO, A="Batch A", B="Batch B"),
        {},
    ),
    "long, with names like numbers": (
        "Specimen,Hours,Wear\n1-1,0,9\n1-1,100,8.5\n1-1,200,8.1\n1-2,0,9.2\n1-2,100,8.4\n1-2,200,7.7",
        renamed(TWO, A="1-1", B="1-2"),
        {},
    ),
    "one specimen": (
        "Cycle,Capacity (Ah)\n1,2\n2,1.98\n3,1.95\n4,1.9",
        "Specimen: 1=2 2=1.98 3=1.95 4=1.9",
        {"unit": "cycles"},
    ),
    "times down": (
        "Hours,A,B,Mean,SD\n0,9,9.2,9.1,0.14\n100,8.5,8.4,8.45,0.07\n200,8.1,7.7,7.9,0.28",
        TWO,
        {"unit": "hours"},
    ),
    "times down, under serial numbers": (
        "Hours,101,102\n0,9,9.2\n100,8.5,8.4\n200,8.1,7.7",
        renamed(TWO, A="101", B="102"),
        {},
    ),
    "times down, beside the room's temperature": (
        "Hours,Room temp (°C),S1,S2\n0,21.2,9,9.2\n100,22.4,8.5,8.4\n200,21.9,8.1,7.7",
        renamed(TWO, A="S1", B="S2"),
        {"stress": None},
    ),
    "times down, under a band with the quantity": (
        ",Thickness (mm),\nHours,A,B\n0,9,9.2\n100,8.5,8.4\n200,8.1,7.7",
        TWO,
        {"quantity": "Thickness", "reading_unit": "mm"},
    ),
    "times down, under bands of stress": (
        ",85 °C,,105 °C,\nHours,A,B,C,D\n0,9,9.2,9.1,9.3\n100,8.5,8.4,7.5,7.4\n200,8.1,7.7,6.1,5.7",
        FOUR,
        {"stress_unit": "°C"},
    ),
    "times down, with a row of stresses over the names": (
        "Oven (°C),85,85,105,105\nHours,A,B,C,D\n0,9,9.2,9.1,9.3\n100,8.5,8.4,7.5,7.4\n200,8.1,7.7,6.1,5.7",
        FOUR,
        {},
    ),
    "times down, with a row of stresses under the names": (
        "Hours,A,B,C,D\nTemp (°C),85,85,105,105\n0,9,9.2,9.1,9.3\n100,8.5,8.4,7.5,7.4\n200,8.1,7.7,6.1,5.7",
        FOUR,
        {},
    ),
    "a column of times for each specimen": (
        "Pad A,,Pad B,\nHours,Wear,Hours,Wear\n0,9,0,9.2\n100,8.5,120,8.4\n200,8.1,,",
        "Pad A: 0=9 100=8.5 200=8.1 | Pad B: 0=9.2 120=8.4",
        {"quantity": "Wear"},
    ),
    "a numbered column of times for each specimen": (
        "Hours 1,Wear 1,Hours 2,Wear 2\n0,9,0,9.2\n100,8.5,120,8.4\n200,8.1,,",
        "Wear 1: 0=9 100=8.5 200=8.1 | Wear 2: 0=9.2 120=8.4",
        {"unit": "hours"},
    ),
    "times across": (
        "Pad,0 h,100 h,200 h\nA,9,8.5,8.1\nB,9.2,8.4,7.7\nMean,9.1,8.45,7.9",
        TWO,
        {"unit": "hours"},
    ),
    "times across, with a name like a unit of time": (
        "Sample,0 h,100 h,200 h\nSecond pad,9,8.5,8.1\nB,9.2,8.4,7.7",
        renamed(TWO, A="Second pad"),
        {},
    ),
    "times across, as bare numbers under a band": (
        ",Cycles,,\nPad,0,100,200\nA,9,8.5,8.1\nB,9.2,8.4,7.7",
        TWO,
        {"unit": "cycles"},
    ),
    "times across, with the unit in the corner": (
        "Days,0,100,200\nA,9,8.5,8.1\nB,9.2,8.4,7.7",
        TWO,
        {"unit": "days"},
    ),
    "times across, over numbered specimens": (
        "Hours,0,100,200\n1,9,8.5,8.1\n2,9.2,8.4,7.7",
        renamed(TWO, A="1", B="2"),
        {"unit": "hours"},
    ),
    "times across, in words": (
        "Pad,Initial mass (g),Mass after 100 h (g),Mass after 200 h (g)\nA,9,8.5,8.1\nB,9.2,8.4,7.7",
        TWO,
        {"unit": "hours", "quantity": "Mass", "reading_unit": "g"},
    ),
    "times across, as a program names them": ("id,t_0,t_100,t_200\nA,9,8.5,8.1\nB,9.2,8.4,7.7", TWO, {}),
    "times across, in two units": (
        "Pad,Day 0,Day 3,Week 2\nA,9,8.5,8.1\nB,9.2,8.4,7.7",
        "A: 0=9 3=8.5 14=8.1 | B: 0=9.2 3=8.4 14=7.7",
        {"unit": "days"},
    ),
    "times across, with thousands marked, and per cent in the cells": (
        'Lumen maintenance (L70)\nLED,0 h,"1,000 h","2,000 h"\nA,100.0%,98.5%,97.1%\nB,100.0%,98.4%,96.7%',
        "A: 0=100 1000=98.5 2000=97.1 | B: 0=100 1000=98.4 2000=96.7",
        {"reading_unit": "%", "threshold": 70},
    ),
    "times across, with a column of stresses": (
        "Temp (°C),Unit,0 h,100 h,200 h\n85,A,9,8.5,8.1\n,B,9.2,8.4,7.7\n105,C,9.1,7.5,6.1\n,D,9.3,7.4,5.7",
        FOUR,
        {},
    ),
    "times across, under bands of stress that stand apart": (
        ",85 °C,,,,105 °C,,\nUnit,0 h,100 h,200 h,,0 h,100 h,200 h\n1,9,8.5,8.1,,9.2,8.4,7.7",
        HOT,
        {},
    ),
    "times across, in a block for each stress, with times of its own": (
        "85 °C\nUnit,0 h,100 h,200 h\nA,9,8.5,8.1\nB,9.2,8.4,7.7\nAverage,9.1,8.45,7.9\n\n"
        "105 °C\nUnit,0 h,50 h,200 h\nC,9.1,7.5,6.1\nD,9.3,7.4,5.7\nAverage,9.2,7.45,5.9",
        FOUR.replace("100=7.", "50=7."),
        {},
    ),
    "times across, with the stress in each name": (
        "Unit,0 h,100 h,200 h\n85C-1,9,8.5,8.1\n85C-2,9.2,8.4,7.7\n105C-1,9.1,7.5,6.1\n105C-2,9.3,7.4,5.7",
        renamed(FOUR, A="85C-1", B="85C-2", C="105C-1", D="105C-2"),
        {},
    ),
    "dates across, from each one's own start": (
        "Point,Installed,2020-01-11,2020-02-10,2021-01-01\nA,2020-01-01,9,8.5,8.1\nB,2020-01-11,9.2,8.4,7.7",
        "A: 10=9 40=8.5 366=8.1 | B: 0=9.2 30=8.4 356=7.7",
        {"unit": "days"},
    ),
    "dates down, from a start in a note": (
        "Test started 2020-01-01\nDate,A,B\n2020-01-01,9,9.2\n2020-04-10,8.5,8.4\n2020-07-19,8.1,7.7",
        TWO,
        {},
    ),
    "cycles to set lengths, down": (
        "Crack length (mm),Specimen 1 (cycles),Specimen 2 (cycles)\n9,0,0\n11,430,510\n13,750,880\n17,990,",
        "Specimen 1: 0=9 430=11 750=13 990=17 | Specimen 2: 0=9 510=11 880=13",
        {"unit": "cycles", "quantity": "Crack length", "reading_unit": "mm"},
    ),
    "cycles to set lengths, across": (
        "Cycles to reach each length\nSpecimen,9 mm,11 mm,13 mm\nA,0,430,750\nB,0,510,880",
        "A: 0=9 430=11 750=13 | B: 0=9 510=11 880=13",
        {"unit": "cycles", "reading_unit": "mm"},
    ),
    "destructive, with no names": (
        "Temp (°C),Days,Strength (MPa)\nRT,0,14\nRT,0,14.2\n100,7,13.5\n100,7,13.7\n100,21,12.8\n"
        "100,21,13.1\n"
        "130,7,12\n130,7,12.3\n130,21,10.9\n130,21,11.1",
        f"-@nan: 0=14 0=14.2 | {PULLS}",
        {},
    ),
    "destructive, with a name for each": (
        "Coupon,Temp (°C),Days,Load (N)\nc1,100,7,13.5\nc2,100,7,13.7\nc3,100,21,12.8\nc4,100,21,13.1\n"
        "c5,130,7,12\nc6,130,7,12.3\nc7,130,21,10.9\nc8,130,21,11.1",
        PULLS,
        {"quantity": "Load"},
    ),
}

# name: (table, the keyword that is asked for, the right answer, paths)
ASKED = {
    "two quantities": (
        "Cell,Cycle,Capacity (Ah),Resistance (mΩ)\nA,0,9,30\nA,100,8.5,32\nA,200,8.1,35\nB,0,9.2,31\n"
        "B,100,8.4,33\nB,200,7.7,38",
        "columns",
        "C=reading",
        TWO,
    ),
    "two quantities for each specimen": (
        "Hours,Pad A mass,Pad A length,Pad B mass,Pad B length\n0,9,51,9.2,50\n100,8.5,49,8.4,48\n"
        "200,8.1,47,7.7,45",
        "columns",
        "B=reading, D=reading",
        renamed(TWO, A="Pad A mass", B="Pad B mass"),
    ),
    "two quantities in bands": (
        ",Mass (g),,,Length (mm),,\nPad,0 h,100 h,200 h,0 h,100 h,200 h\nA,9,8.5,8.1,51,49,47\n"
        "B,9.2,8.4,7.7,50,48,45",
        "columns",
        "B=reading, C=reading, D=reading",
        TWO,
    ),
    "two quantities in rows": (
        "Pad,Parameter,0 h,100 h,200 h\nA,Mass,9,8.5,8.1\nA,Length,51,49,47\nB,Mass,9.2,8.4,7.7\n"
        "B,Length,50,48,45",
        "quantity",
        "Mass",
        TWO,
    ),
    "quantities, and not specimens, down the side": (
        "Hours,0,100,200\nMass,9,8.5,8.1\nLength,51,49,47",
        "quantity",
        "Mass",
        "Specimen: 0=9 100=8.5 200=8.1",
    ),
    "specimens as pandas melts them": (
        "Hours,variable,value\n0,A,9\n100,A,8.5\n200,A,8.1\n0,B,9.2\n100,B,8.4\n200,B,7.7",
        "quantity",
        "*",
        TWO,
    ),
    "specimens with names of their own": (
        "Hours,North,South\n0,9,9.2\n100,8.5,8.4\n200,8.1,7.7",
        "columns",
        "B=reading, C=reading",
        renamed(TWO, A="North", B="South"),
    ),
    "two stresses": (
        "Unit,Temp (°C),RH (%),0 h,100 h,200 h\nA,85,60,9,8.5,8.1\nB,85,85,9.2,8.4,7.7\n"
        "C,105,60,9.1,7.5,6.1\nD,105,85,9.3,7.4,5.7",
        "columns",
        "B=stress",
        FOUR,
    ),
    "a stress that no word names": (
        "Unit,Grams,0 h,100 h,200 h\nA,85,9,8.5,8.1\nB,85,9.2,8.4,7.7\nC,105,9.1,7.5,6.1\nD,105,9.3,7.4,5.7",
        "columns",
        "B=stress",
        FOUR,
    ),
    "numbers that may name specimens": (
        "k,Hours,Wear\n1,0,9\n1,100,8.5\n1,200,8.1\n2,0,9.2\n2,100,8.4\n2,200,7.7",
        "columns",
        "A=specimen",
        renamed(TWO, A="1", B="2"),
    ),
    "two clocks": (
        "Pad,Months,km,Wear\nA,0,0,9\nA,3,100,8.5\nA,4,200,8.1\nB,0,0,9.2\nB,9,100,8.4\nB,12,200,7.7",
        "columns",
        "C=time",
        TWO,
    ),
    "dates with no start": (
        "Pad,Date,Wear\nA,2020-01-01,9\nA,2020-04-10,8.5\nA,2020-07-19,8.1\nB,2021-01-01,9.2\n"
        "B,2021-04-11,8.4\nB,2021-07-20,7.7",
        "start",
        "first_reading",
        TWO,
    ),
    "calendar years": (
        "Point,2015,2018,2021\nA,9,8.5,8.1\nB,9.2,8.4,7.7",
        "start",
        "2015-01-01",
        "A: 0=9 3=8.5 6=8.1 | B: 0=9.2 3=8.4 6=7.7",
    ),
    "headers that may be levels": (
        "Specimen,9,11,13\nA,120,430,750\nB,160,510,880",
        "columns",
        "B=time, C=time, D=time",
        "A: 120=9 430=11 750=13 | B: 160=9 510=11 880=13",
    ),
    "strengths under specimens' numbers": (
        "Oven (°C),Days,Specimen 1,Specimen 2\n100,7,13.5,13.7\n100,21,12.8,13.1\n130,7,12,12.3\n"
        "130,21,10.9,11.1",
        "layout",
        "destructive",
        PULLS,
    ),
    "replicates": (
        "Temp (°C),Days,Rep,Value\n100,7,1,13.5\n100,7,2,13.7\n100,21,1,12.8\n100,21,2,13.1\n"
        "130,7,1,12\n130,7,2,12.3\n130,21,1,10.9\n130,21,2,11.1",
        "layout",
        "destructive",
        PULLS,
    ),
    "a material where a specimen would be": (
        "Sample,Days,Gloss\nX,7,13.5\nX,7,13.7\nX,21,12.8\nX,21,13.1",
        "layout",
        "destructive",
        "-: 7=13.5 7=13.7 21=12.8 21=13.1",
    ),
    "series one after another, with no names": (
        "Hours,Wear\n0,9\n100,8.5\n200,8.1\n0,9.2\n100,8.4\n200,7.7",
        "layout",
        "paths",
        renamed(TWO, A="series 1", B="series 2"),
    ),
    "a point that may set off thousands": (
        "Pad;0 h;1.000 h;2.000 h\nA;90;85;81",
        "decimal",
        ",",
        "A: 0=90 1000=85 2000=81",
    ),
}
