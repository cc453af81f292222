"""Small files for test_doubts.py. "/" ends a line, and rows are in the shorthand of `support.lives`."""


def text(lines):
    return lines.replace(" / ", "\n")


# The file, a word of its question, and the rows that some answer must give.
RIVALS = {
    **{
        f"a person's {age} beside a time of any name": (
            f"tenur,event,{age} / 4.5,1,41 / 19.2,0,27 / 8.1,1,56 / 30.4,0,33 / 2.7,1,48",
            "tenur",
            "4.5 19.2+ 8.1 30.4+ 2.7",
        )
        for age in ("age", "Edad")
    },
    "flaws read as a tally": (
        "Nf,Cracks,n_pores / 9120,2,14 / 4150,3,25 / 66300,2,9 / 7310,4,31",
        "describe each unit",
        "9120 4150 66300 7310",
    ),
    "lives never filled in": (
        "Stress (MPa),Cycles / 300, / 327, / 351, / 412,",
        "is empty",
        "300 327 351 412",
    ),
    "tr beside a life": ("Life (h),tr / 412,900 / 655,700 / 131,950", "truncation", "412 655 131"),
    "a life between symbols": ("L,U,Life / 1,900,412 / 2,800,655 / 1,990,131", "plainly", "412 655 131"),
    "a logarithm beside another time": (
        "Anneal (h),log_life / 2,3.1 / 9,2.2 / 4,2.9 / 7,3.6",
        "logarithm",
        None,
    ),
    "runouts at a round time": (
        "Hours / 412 / 655 / 1000 / 820 / 1000 / 1000",
        "1,000",
        "412 655 820 1000+*3",
    ),
    "two runouts": ("Cycles / 88400 / 2000000 / 121900 / 2000000", "2,000,000", "88400 121900 2000000+*2"),
    "one runout": ("Cycles / 88400 / 10000000 / 121900 / 512700", "10,000,000", "88400 121900 512700 1e7+"),
    "stopped at a failure": ("Hours / 97 / 212 / 347 / 347 / 347 / 347", "347", "97 212 347+*4"),
    "runouts that are counted": ("Hours,Qty / 412,1 / 655,2 / 1000,17", "17 units", "412 655*2 1000+*17"),
    "runouts just past the limit": (
        "Cycles / 88400 / 512700 / 2000410 / 2003100",
        "2,000,000",
        "88400 512700 2000410+ 2003100+",
    ),
    "two limits": (
        "Cycles / 88400 / 121900 / 512700 / 731100 / 2000000 / 2000000 / 5000000 / 5000000 / 5000000",
        "5,000,000",
        "88400 121900 512700 731100 2000000+*2 5000000+*3",
    ),
    "runouts in German": (
        "Lastspiele;Last / 88400;12 / 5000000;9 / 5000000;9 / 97100;12",
        "runouts",
        "88400 97100 5e6+*2",
    ),
    "a note of survivors": ("Hours / 412 / 655 / 980 /  / The last is still running", "note", "412 655 980+"),
    "a note of more units": ("20 units on test / Hours / 412 / 655", "20 units", "412 655 655+*18"),
    "no unit failed": ("Life (h),Suspended / 412,1 / 655,1 / 731,1 / 980,1", "Suspended", "412 655 731 980"),
    "noughts under Failed": ("Hours,Failed / 412,0 / 655,0 / 731,0 / 980,0", "Failed", "412 655 731 980"),
    "failures tied at the end": (
        "Hours,Event / 212,0 / 390,0 / 547,0 / 900,1 / 900,1 / 900,1",
        "Event",
        "212 390 547 900+*3",
    ),
    "true under Censored at the end": (
        "Hours,Censored / 212,TRUE / 390,TRUE / 547,TRUE / 900,FALSE / 900,FALSE / 900,FALSE",
        "Censored",
        "212 390 547 900+*3",
    ),
    "young survivors under Censored": (
        "Time,Censored / 31,1 / 39,1 / 57,0 / 65,1 / 88,0 / 130,0",
        "Censored",
        "31 39 57+ 65 88+ 130+",
    ),
    "mostly survivors under Censored": (
        "Time,Censored / 8,0 / 14,1 / 20,1 / 26,1 / 31,1 / 45,1 / 52,1",
        "most units",
        "8+ 14 20 26 31 45 52",
    ),
    "codes that lose to other words": (
        "Cycles;censor; / 412;1;intact / 655;1;intact / 980;0;intact / 731;1;intact",
        "censor",
        "412 655 731 980+",
    ),
    "a count of the values first": (
        "9 / 412 / 97 / 655 / 130 / 731 / 88 / 980 / 245 / 301",
        "first number",
        "412 97 655 130 731 88 980 245 301",
    ),
    "failures counted at odd times": (
        "times,failures / 25,1 / 55,2 / 97,2 / 146,4 / 201,3",
        "several",
        "0-25 25-55*2 55-97*2 97-146*4 146-201*3",
    ),
    "two lives": (
        "Life (h),Hours observed,Failed / 911,365,0 / 120,120,1 / 402,402,1 / 1288,730,0",
        "Hours observed",
        "365+ 120 402 730+",
    ),
    "lives with no header": (
        "Plane;Hours;; / A;194;209;250 / B;413;427;485 / C;90;100;160",
        "column C",
        "194 209 250 413 427 485 90 100 160",
    ),
    "two ends": (
        "Installed,Removed,Final date / 2024-01-01,2024-01-11,2024-03-01 / 2024-01-01,2024-01-31,2024-03-01",
        "Removed",
        "10 30",
    ),
    "a date for the failures only": (
        "Start,End,BRKDT / 2024-01-01,2024-01-11,2024-01-11 / 2024-01-01,2024-01-31, / "
        "2024-01-01,2024-01-06,2024-01-06",
        "BRKDT",
        "10 30+ 5",
    ),
    "remarks for the failures only": (
        "Hours,Remarks / 412,cracked / 950, / 655,broke at weld / 980,",
        "Remarks",
        "412 655 950+ 980+",
    ),
    "a mark for the survivors": ("Hours,Q7 / 412, / 950,1 / 655, / 980,1", "Q7", "412 655 950+ 980+"),
    "two statuses that disagree": (
        "Hours,Failed?,Teardown / 412,1,Broken / 950,0,Intact / 655,0,Broken / 980,0,Intact",
        "Teardown",
        "412 655 950+ 980+",
    ),
    "serial numbers as counts": (
        "Units,Hours,Status / 88213,100,F / 70544,230,F / 91027,310,S",
        "serial",
        "100 230 310+",
    ),
    "a unit at each readout": (
        "Unit ID,Cycles,Failed / 1,100,0 / 2,100,0 / 1,200,1 / 2,200,0 / 2,350,0",
        "more than one row",
        "200 350+",
    ),
    "an age at entry": ("Lower,Upper,t / 122,131,15 / 40,,33 / 135,140,98", "entry", "122-131 40+ 135-140"),
    "no status beside marked survivors": (
        "Hours,Status / 412,F / 950, / 980+, / 655,F",
        "B3",
        "412 655 950+ 980+",
    ),
    "a letter over levels": (
        "x,Failed,y / 150,1,806 / 150,1,712 / 150,1,930 / 220,1,52 / 220,0,61",
        "“y”",
        "806 712 930 52 61+",
    ),
    "lives stacked beside their columns": (
        "26 kV,30 kV,Stacked / 57,7,57 / 158,17,158 / 232,20,232 / ,,7 / ,,17 / ,,20",
        "Stacked",
        "57 158 232 7 17 20",
    ),
    "counts under a letter beside classes": (
        "t,Y,Failed / 10,14,1 / 30,9,1 / 50,5,1 / 70,6,1 / 90,3,1 / 110,4,0",
        "even steps",
        "10*14 30*9 50*5 70*6 90*3 110+*4",
    ),
    "a setting read as a count": (
        "Hours,Qty,Status / " + " / ".join(["900,150,S"] * 5 + ["412,180,F", "655,180,F", "655,180,F"]),
        "setting",
        "900+*5 412 655*2",
    ),
    "more names than cells": ("Hours Qty Rig Load / 412 3 7 / 655 2 9 / 731 4 7", "more names", None),
    "a life outside its bounds": ("t1,t2,ttf / 5,20,412 / 6,22,655 / 4,19,731", "“ttf”", "412 655 731"),
    "a response beside x": ("x,y / 3.1,412 / 1.7,98 / 4.4,655 / 2.9,731", "“y”", "412 98 655 731"),
    "a strength beside a setting": (
        "Curing time,Strength / 31,412 / 17,98 / 44,655 / 29,131",
        "Strength",
        "412 98 655 131",
    ),
    "a life by elimination": (
        "Kpl,Thickness / 3.1,41.2 / 1.7,9.8 / 4.4,6.5 / 2.9,73.1",
        "Thickness",
        "41.2 9.8 6.5 73.1",
    ),
    "a first time in a bracket": ("c(61 / 233 / 410", "row 1", None),
    "a longer table above": (
        "A1,A2 / 812,221 / 934,267 / 1021,298 / 1187,331 / 1255,379 /  / "
        "Temp,MTTF life (h),Hours / 85,3,1100 / 105,4,300",
        "longer table",
        "812 221 934 267 1021 298 1187 331 1255 379",
    ),
}

# The file, and the kind of data that it seems to be.
STOPS = (
    "2024-03-01,Capper,25 / 2024-03-01,Filler,70 / 2024-03-04,Capper,15 / 2024-03-09,Palletiser,40 / "
    "2024-03-12,Filler,95 / 2024-03-20,Capper,30"
)
OTHER_KINDS = {
    "machines with names and no numbers": (f"Date,Machine,Minutes / {STOPS}", "repairs"),
    "failures with an ID of their own": (
        "Failure ID,Machine ID,Failure date,Downtime (h) / 1,7,2024-03-01,5 / 2,4,2024-03-04,2 / "
        "3,7,2024-03-09,8 / 4,9,2024-03-12,3 / 5,4,2024-03-20,5",
        "repairs",
    ),
    "curves side by side": (
        "Arm A,,Arm B, / Time,Prob,Time,Prob / 12,1,31,0.97 / 47,0.95,58,0.92 / 88,0.91,140,0.9 / "
        "215,0.8,163,0.84 / 390,0.72,421,0.61 / 505,0.7,,",
        "curve",
    ),
    "TBF": ("TBF (h) / 120 / 85 / 340 / 41", "repairs"),
    "gaps under a title": ("Times between failures of compressor 3 / Hours / 120 / 85 / 340 / 41", "repairs"),
    "gaps in Portuguese": ("Tempo entre falhas / 120 / 85 / 340 / 41", "repairs"),
    "gaps beside their dates": (
        "Date,Hours / 2024-01-01,300 / 2024-01-11,235 / 2024-01-14,70 / 2024-02-14,730 / 2024-02-19,118 / "
        "2024-03-10,470 / 2024-03-11,22 / 2024-03-26,355",
        "repairs",
    ),
    "a running total beside its steps": (
        "Hours,Q / 5,5 / 40,35 / 43,3 / 175,132 / 389,214 / 712,323",
        "repairs",
    ),
    "cumulative times": ("Cum. hours / 5 / 40 / 43 / 175 / 389", "repairs"),
    "a growth test by its title": ("Reliability growth test / Hours / 5 / 40 / 43 / 175 / 389", "repairs"),
    "machines that fail again": ("Machine,Hours / M1,120 / M2,85 / M1,340 / M2,411", "repairs"),
    "stoppages": (
        "Start,End / 2024-01-03 08:00,2024-01-03 09:30 / 2024-01-19 11:00,2024-01-19 11:20 / "
        "2024-02-02 14:00,2024-02-02 18:00 / 2024-02-27 06:00,2024-02-27 06:45 / "
        "2024-03-15 21:00,2024-03-15 23:10 / 2024-04-01 10:00,2024-04-01 10:05",
        "repairs",
    ),
    "work orders with no life": ("Work order,Asset,Date / W1,P-1,2024-01-03 / W2,P-1,2024-03-09", "repairs"),
    "repairs for each machine": (
        "Line,Hours,Failures / North,2900,6 / South,1650,19 / East,3650,4",
        "repairs",
    ),
    "each machine's MTBF": ("Asset,Hours,MTBF,MTTR / A1,900,300,4 / B2,1200,150,7 / C3,800,800,2", "repairs"),
    "gaps and totals under symbols": (
        "FN,IF,FT / 1,3,3 / 2,30,33 / 3,113,146 / 4,81,227 / 5,115,342 / 6,9,351",
        "repairs",
    ),
    "starts and ends": (
        "Vehicle,Miles,Event / V1,0,Start / V1,3917,Fail / V1,4492,Fail / V1,5099,End",
        "repairs",
    ),
    "one reading of each unit": (
        "Unit,time,wear / 1,45.3,6.5 / 2,61,8.4 / 3,47.1,6.9 / 4,88,13.5 / 5,70,9",
        "degradation",
    ),
    "bare times across the top": (
        "Unit,200,500,1000 / A1,3.2,4.1,4.5 / B7,2.7,3.4,3.8 / C2,2.1,2.7,3.1",
        "degradation",
    ),
    "a fitted S-N curve": (
        "Cycles,Stress / " + " / ".join(f"{3**n},{900 * 0.9**n:.1f}" for n in range(1, 23)),
        "curve",
    ),
    "a falling curve": ("Hours,R / 50,0.99 / 120,0.96 / 300,0.81 / 700,0.52 / 900,0.3", "curve"),
    "a rising curve in percent": ("Month,Failed (%) / 1,0.4 / 3,1.1 / 6,2.9 / 12,7.5 / 24,16", "curve"),
    "a curve with no header": ("t,y1 / 50,0.99 / 120,0.96 / 300,0.81 / 700,0.52 / 900,0.3", "curve"),
    "a hazard at even steps": ("Time,Hazard / 10,.3 / 20,.2 / 30,.15 / 40,.2 / 50,.4", "curve"),
    "one path": ("Cycles,Capacity (Ah) / 0,2.01 / 50,1.97 / 120,1.9 / 300,1.72 / 410,1.61", "degradation"),
    "paths, by time": (
        "Hours,Laser,Current / 250,1,0.4 / 250,2,0.7 / 500,1,0.9 / 500,2,1.2 / 750,1,2.1 / 750,2,1.9 / "
        "1000,1,2.7 / 1000,2,2.3",
        "degradation",
    ),
    "times across the top": (
        "Unit,100 h,200 h,500 h / A,1.2,1.9,3.3 / B,1.1,2.2,3.9 / C,0.9,1.7,2.8",
        "degradation",
    ),
    "new specimens at each age": (
        "Weeks,Newtons / 2,70.1 / 2,68.3 / 2,73 / 6,61.2 / 6,58.8 / 6,63 / 12,44.5 / 12,47.1 / 12,41",
        "degradation",
    ),
    "claims": ("Serial,Months at claim / A1,3 / A2,7 / A3,11", "claims"),
    "returns under a title": ("Warranty returns 2025 / km at failure / 3120 / 7455 / 11870", "claims"),
    "steps in a header": ("Volts,Step,Hours / 2,1,120 / 3,2,280 / 3,2,310", "step_stress"),
    "stress that rises with time": (
        "Hours,Volts / 120,2 / 190,2 / 280,3 / 310,3 / 352,4 / 360,4 / 371,4",
        "step_stress",
    ),
    "a staircase with no word of it": (
        "Stress,Result / 330,F / 320,F / 310,S / 320,F / 310,F / 300,S / 310,S / 320,F / 310,S",
        "staircase",
    ),
    "a trend down a bare list": (" / ".join(str(1 + n * (3 + n * 7 % 5)) for n in range(40)), "repairs"),
    "failures and planned work in order": (
        "Time,Event / 13,failure / 14,PM / 33,failure / 39,failure",
        "repairs",
    ),
    "the same number of specimens at each age": (
        "Weeks,Temp,Voltage / "
        + " / ".join(f"{w},{t},{20 - w / 3 - t / 50:.2f}" for w in (1, 4, 9) for t in (150, 180, 220)),
        "degradation",
    ),
    "a running count of cycles": (
        "Cycles,Area / " + " / ".join(f"{max(n, n**3 // 50)},{n * 7 % 11}.5" for n in range(1, 15)),
        "degradation",
    ),
    "readings that drift, with no trend": (
        "Cycles,Q / " + " / ".join(f"{n**3 + 7},{(n - 12.3) ** 2:.2f}" for n in range(1, 25)),
        "degradation",
    ),
    "logarithms": ("Cycles / 3.29 / 6.47 / 4.57 / 4.37 / 3.87 / 5.63", "logarithms"),
    "calendar years": ("Year / 1998 / 2004 / 2011 / 2003", "dates"),
}

# Each is close to one above, and must get no question.
CLEAR = {
    "dated lives of kinds of machine": f"Date,Machine,Minutes to failure / {STOPS}",
    "dated tests of kinds of part": f"Date,Component,Minutes / {STOPS}",
    "ages in years beside a number": "Age (years),event,zeta / 41,1,4.5 / 27,0,19.2 / 56,1,8.1 / 33,0,30.4",
    "ages beside a cost": "Age,Failed,Cost / 41,1,450 / 27,0,1920 / 56,1,810 / 33,0,304",
    "lists side by side with their plotting positions": (
        "Lot A,,Lot B, / Time,Prob,Time,Prob / 12,0.13,31,0.16 / 47,0.31,58,0.39 / 88,0.5,140,0.61 / "
        "215,0.69,163,0.84 / 390,0.87,,"
    ),
    "sorted lives": "Hours / 5 / 40 / 43 / 175 / 389 / 712",
    "numbered and sorted lives": "Failure no.,Hours / 1,5 / 2,40 / 3,43 / 4,175 / 5,389",
    "round lives": "Hours / 100 / 200 / 300 / 400 / 500",
    "one round longest life": "Hours / 412 / 655 / 1000",
    "ties in whole days": "Days / 3 / 3 / 4 / 4 / 4 / 5 / 5 / 7 / 7",
    "ties among round lives": "Hours / 150 / 340 / 560 / 800 / 800",
    "marked runouts": "Hours,Status / 412,F / 1000,S / 1000,S / 1000,S",
    "a test with no failure": "Hours,Failed / 1000,0 / 1000,0 / 1000,0",
    "survivors at the end": "Hours,Censored / 212,0 / 390,0 / 547,1 / 900,1 / 900,1",
    "lives with their ranks": "Hours,Median rank / 16,0.109 / 34,0.266 / 53,0.422 / "
    "75,0.578 / 93,0.734 / 120,0.891",
    "lives in two units": "Life (h),Days / 48,2 / 120,5 / 264,11 / 720,30",
    "each unit's cumulative hours": "Serial,Cumulative hours,Status / A7,120,F / B2,340,F / C9,900,S",
    "specimens numbered in each group": "Lot,Unit,Hours / A,1,412 / A,2,655 / B,1,731 / B,2,98",
    "kinds of part": "Component,Hours / Pump,412 / Seal,655 / Pump,731 / Seal,98",
    "parts of the same machine": "Machine,Serial,Hours / M1,S17,412 / M1,S52,655 / M2,S31,731",
    "warranty data with survivors": "Warranty data / Months,Status,Qty / 3,F,2 / 7,F,1 / 12,S,400",
    "lives with their repair times": "Serial,Hours,Repair time / A7,412,3 / B2,655,1.5 / C9,731,8",
    "large counts": "Months,Status,Qty / 3,S,1043 / 6,S,870 / 9,S,1210 / 12,S,655",
    "counts of events": "time,event,n_events,sample / 175,0,2,A / 215,1,1,A / 325,1,2,A",
    "an accelerated test": "Volts,Hours / 30,412 / 30,655 / 30,980 / 34,41 / 34,97 / 34,130",
    "a stress that follows another": "Amplitude,Max stress,Cycles / 36,80,443 / 36,80,319 / "
    "32,71,1247 / 32,71,771",
    "classes with no header": "0-50;2 / 50-100;7 / 100-150;3",
    "words run together": "tooltype,toollife / A,18.7 / A,14.5 / B,34.9 / B,43.6",
    "named groups": "Hours,Q / 412,Train / 655,First test / 731,Second test / 98,Train",
    "coded factors": "Cutting,Rake,Angle,Life / "
    + " / ".join(f"{n % 2},{n // 2 % 2},{n // 4 % 2},{20 + n * 7 % 17}" for n in range(16)),
    "numbered spools": "Spool,Hours,Status / "
    + " / ".join(f"{1 + n * 3 % 4},{50 + n * 37 % 101},F" for n in range(16)),
    "times that fill the gaps": "ttf,censor,limit / NA,1,100 / 84.8,0, / 87.5,0, / NA,1,100",
    "times in one line": "40;540;639;660;765",
    "a preamble with commas": "Lives, in hours, of one lot / Source: Lee, Park, Kim / Hours  Failed / "
    + " / ".join(f"{n * 37 % 101 + 5}    1" for n in range(6)),
    "a patient's age": "age,sex,time,event / 70,m,1814,1 / 56,f,2018,0 / 58,f,712,1",
    "sorted lives of named units": "Serial,Hours,Q / A7,100,1.5 / B2,200,2.5 / C9,300,3.5 / "
    "D4,400,4.5 / E1,500,5.5",
    "a stress of some units only": "Angle (deg),Hours / ,412 / ,655 / 90,731 / ,98",
    "time in hours": "time_in_hours,price / 3637.8,9.9 / 2684.3,10 / 3677.9,9.5",
    "flags in a series": "Failure time,X1,X2,X3 / 21,F,T,F / 38,T,T,F / 54,F,F,T / 66,T,F,T",
    "a Kaplan-Meier table with its working": "Time,At risk,Dead,Censored,Dead/At risk,H / "
    "142,4,1,0,0.25,0.288 / 157,3,1,0,0.333,0.693 / 163,2,0,1,0,0.693 / 198,1,1,0,1,1.5",
    "a setting beside the cycles": "Cycles,Soak time (h) / "
    + " / ".join(f"{500 + n * 37 % 101},{n % 3 * 4}" for n in range(14)),
    "sorted lives beside a measurement": "Cycles,Q / "
    + " / ".join(f"{n**3 + 7},{n * 7 % 11}.5" for n in range(1, 25)),
    "a lot beside times in even steps": "Hours,Lot,Failed / 10,4,1 / 30,9,1 / 50,4,1 / 70,9,1 / 90,4,0",
    "a midpoint between its bounds": "Lower,Upper,Life / 5,21,13 / 6,22,14 / 30,50,40",
    "serial numbers beside a column of ones": "Serial,Rebuilds,Hours,Days / "
    + " / ".join(
        f"{700 + n},{1 if n % 6 else 2 + n // 6},{24 * (9 + n * 37 % 101)},{9 + n * 37 % 101}"
        for n in range(30)
    ),
    "elements": "C,Si,Mn,Nb,S,N,Life (h) / .1,.3,.4,.3,.01,.04,135 / "
    ".2,.2,.2,.1,.02,.01,872 / .1,.1,.6,.2,.01,.02,51",
}

# The file itself settles what would otherwise be asked. With the rows that it gives.
ARMS = [f"{100 + n * 37 % 101},{('waxed', 'oiled')[n % 2]}" for n in range(20)]
RAGGED = "412 655 731 98 1207 1533 871 344"
SETTLED = {
    "factors with small letters": (
        "b,c,d,Life / -1,-1,1,412 / 1,-1,-1,655 / -1,1,-1,131 / 1,1,1,980 / 0,0,0,544",
        "412 655 131 980 544",
    ),
    **{
        f"columns named in a list with {mark}": (
            f"Seal test / Columns: / {mark} Serial number / {mark} Hours / "
            f"{mark} Status (0: failed; 1: still running) / Results: / "
            "71\t412\t0 / 75\t655\t1 / 78\t131\t0 / 83\t980\t0",
            "412 655+ 131 980",
        )
        for mark in "*•"
    },
    "a list of remarks above a header": (
        "- Rig 2 / - Dry / - Second shift / Serial\tHours\tFailed / 71\t412\t1 / 75\t655\t0 / 78\t131\t1",
        "412 655+ 131",
    ),
    "a logbook": ("Logged hours / 412 / 655 / 131", "412 655 131"),
    "a life beside its logarithm": ("lg Nf,Nf / 3.615,4120 / 4.816,65500 / 3.117,1310", "4120 65500 1310"),
    "N beside LgN": ("S,N,LgN / 300,4120,3.615 / 200,65500,4.816 / 350,1310,3.117", "4120 65500 1310"),
    "flaws of named specimens": (
        "Specimen,n_cracks,n_pores,Nf / a1,2,14,9120 / b7,0,25,4150 / c2,1,9,66300 / d4,4,31,7310",
        "9120 4150 66300 7310",
    ),
    "a tally of lives": (
        "Life (h),Failed,Suspended / 412,2,0 / 655,1,3 / 731,2,1",
        "412*2 655 655+*3 731*2 731+",
    ),
    **{
        f"rupture time as {header}": (
            f"sigma[MPa],T[C],{header} / 80,600,3632 / 140,600,145 / 100,600,1571",
            "3632 145 1571",
        )
        for header in ("tr[h]", "t_r (h)", "tR")
    },
    "rupture time beside heat treatment": (
        "Soak t hr,Ageing2 t hr,tr(hr) / 1,8,3235 / 1,8,127 / 2,9,341 / 1,9,78",
        "3235 127 341 78",
    ),
    "a stress in symbols": (
        "σa,Nf / 552,9100 / 611,1300 / 532,9100 / 640,1300 / 498,9100 / 470,45300 / 655,1300",
        "9100*3 1300*3 45300",
    ),
    "two equal groups": (" / ".join(["Hours,Finish_x", *ARMS]), " ".join(row[:3] for row in ARMS)),
    **{
        f"a life table with {risk}": (
            f"Hours,{risk},NEventos,NCensuras / 50,9,1,2 / 100,6,0,1 / 150,5,2,1 / 300,2,1,1",
            "50 50+*2 100+ 150*2 150+ 300 300+",
        )
        for risk in ("Nriesgo", "Kohortti")
    },
    "modes settle the codes": (
        "km,Failure mode,censor / 670,M1,1 / 695,none,0 / 782,,0 / 912,M2,1",
        "670 695+ 782+ 912",
    ),
    "modes settle that most survive": (
        "km,Failure mode,censor / 670,M1,1 / 695,,0 / 782,,0 / 803,,0 / 912,M2,1 / 931,,0 / 977,,0",
        "670 695+ 782+ 803+ 912 931+ 977+",
    ),
    "a code at the end and before it": (
        " / ".join(["Hours,Censor", *(f"{time},1" for time in RAGGED.split()), "305,0", *["2000,0"] * 3]),
        f"{RAGGED} 305+ 2000+*3",
    ),
    "any units under the header": (
        "Diameter;Strength;Speed / µm;N/mm²;µm/s / 24.5;2191;20 / 29.25;1870;20 / 28.5;530;20",
        "2191 1870 530",
    ),
    "one column of any name": ("Length / 0.39 / 1.17 / 0.76", "0.39 1.17 0.76"),
    "normal scores": (
        "Voltage,Score / 24.4,-1.28 / 25.6,-.52 / 26.2,0 / 27.9,.52 / 30.1,1.28",
        "24.4 25.6 26.2 27.9 30.1",
    ),
    "plotting positions in percent": (
        "Field (kV/mm),Probability (%) / 147,13 / 151,31.5 / 160,50 / 178,68.5 / 183,87",
        "147 151 160 178 183",
    ),
    "delta": ("y,delta,x1 / 5.1,1,0.4 / 11.2,0,1.2 / 6.8,1,4.9 / 1.3,1,0.3", "5.1 11.2+ 6.8 1.3"),
    "delta in letters": ("t,δ / 21,T / 38,F / 54,T", "21 38+ 54"),
    "a code at the round end": (
        "Hours,Censor / 412,1 / 2000,0 / 655,1 / 2000,0 / 731,1 / 2000,0",
        "412 655 731 2000+*3",
    ),
    "the other code at the round end": (
        "Hours,Tag / 412,1 / 655,1 / 731,1 / 98,1 / " + " / ".join(["2000,2"] * 5),
        "412 655 731 98 2000+*5",
    ),
    "a code just past the limit": (
        "Cycles,censor / 41200,1 / 2000231,0 / 655100,1 / 2000246,0 / 73100,1 / 2000219,0",
        "41200 655100 73100 2000231+ 2000246+ 2000219+",
    ),
    "a mark under runout": ("N,S,runout / 6780,200, / 26100,170, / 912000,120,>", "6780 26100 912000+"),
    "a design factor": ("Hours,X4 / 412,-1 / 655,-1 / 731,-1", "412 655 731"),
    "modes or none, with no header": (
        "670 M1 / 695 None / 782 None / 879 M1 / 912 None / 966 M1 / 982 None",
        "670 695+ 782+ 879 912+ 966 982+",
    ),
    "spaces among tabs": ("Hours\tFailed / 412\t1 / 655 0 / 731\t1 / 980\t1", "412 655+ 731 980"),
    "a header of two lines under a preamble": (
        "SKIP 4 / HOURS TO    FAILED    TEMPERATURE / FAILURE / 7392          0         200 / "
        "840           1         215 / 912           1         215",
        "7392+ 840 912",
    ),
}

# Each is close to one of those, and must be asked about. With the question's keyword.
UNSETTLED = {
    "c alone at minus and plus one": ("Life,c / 412,1 / 655,-1 / 131,1 / 980,-1", "status"),
    "a list of remarks above bare rows": (
        "- Rig 2 / - Dry / - Second shift / 71\t412\t1 / 75\t655\t0 / 78\t131\t1 / 83\t980\t1",
        "status",
    ),
    "a mode under both codes": ("km,Failure mode,censor / 670,M1,1 / 695,M1,0 / 782,,0 / 912,M2,1", "status"),
    "a cause that may be the censoring's": ("km,Cause,censor / 670,sold,1 / 695,,0 / 912,moved,1", "status"),
    "two unequal sets of unknown words": (" / ".join(["Hours,Tila", *ARMS[::2], *ARMS[1:8:2]]), "status"),
    "tr beside another time": ("Time (h),tr (h) / 412,3 / 655,9 / 131,5", "time"),
    "a code at an end that is not round": (
        "Hours,Censor / 412,1 / 1987,0 / 655,1 / 1987,0 / 731,1 / 1987,0",
        "status",
    ),
    "a code before the end too": (
        "Hours,Censor / 412,1 / 2000,0 / 655,1 / 2000,0 / 731,1 / 2000,0 / 300,0",
        "status",
    ),
    "signed numbers that are no scores": (
        "Voltage,Shift / 24.4,1.3 / 25.6,-4.5 / 26.2,-2 / 27.9,.5 / 30.1,-1.2",
        "time",
    ),
    "a rare minus one": ("Hours,Xq / 412,1 / 655,-1 / 731,1 / 980,1", "status"),
}
