"""Other people's files keep their result. If a default changes on purpose, read the new one and record it."""

import json

import pytest

from inckpp.cli.main import main

# file: the number of features, and the sizes of the clusters
RECORDED = {
    "real/airlines.xlsx": (9, [1521, 1479, 999]),
    "real/car_sales.sav": (11, [72, 61, 24]),
    "real/comma_survey.csv": (12, [442, 363, 324]),
    "real/credit_cards.csv": (16, [2421, 1637, 1524, 1212, 1165, 991]),
    "real/oecd_long.csv": (24, [20, 12, 5]),
    "real/weekly_sales.csv": (52, [303, 188, 149, 121, 50]),
    "real/wholesale.csv": (6, [199, 140, 101]),
    "untidy/air_quality.csv": (12, [2886, 2735, 2119, 1586]),
    "untidy/countries.csv": (18, [53, 53, 42, 42, 37]),
    "untidy/cpu.arff": (7, [88, 83, 38]),
    "untidy/eurodist.csv": (21, [9, 8, 4]),
    "untidy/mall_customers.csv": (3, [39, 38, 32, 32, 21, 20, 18]),
    "untidy/seeds.txt": (7, [122, 88]),
    "untidy/starbucks_food.csv": (5, [32, 24, 20, 15, 12, 10]),
    "untidy/usarrests.csv": (4, [30, 20]),
    "untidy/world_dev.xlsx": (22, [767, 720, 702, 515]),
    "untidy/worldbank_fertility.csv": (56, [90, 83, 81]),
}
# Processors round differently, and so may settle on a neighbouring medoid.
MOVED_SHARE = 0.03


@pytest.mark.parametrize("file", RECORDED)
def test_the_command_gives_the_recorded_result(shared_data, capsys, file):
    features, sizes = RECORDED[file]
    assert main(["cluster", str(shared_data / file), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (len(found["features"]), found["k"]) == (features, len(sizes))
    assert sorted(found["sizes"], reverse=True) == pytest.approx(sizes, abs=MOVED_SHARE * sum(sizes))
