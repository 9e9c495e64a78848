"""The key of a log is found by its values, and one click gives a sensible table."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import inckpp
from inckpp.api.sources import prepared_from
from inckpp.preparation.doubts import doubts_about_rows
from inckpp.preparation.rules.screening import screen
from inckpp.preparation.shaping.keys import find_key

CASES = Path(__file__).parents[1] / "cases"


def offered(frame):
    data = prepared_from(frame.to_csv(index=False).encode())
    return next((doubt.change["per"] for doubt in doubts_about_rows(data)), None)


def summaries(frame, key):
    grouping = prepared_from(frame.to_csv(index=False).encode(), per=key).recipe.shaping.grouping
    return {summary.column: summary.statistic for summary in grouping.summaries}


def days(rng, size):
    return np.datetime64("2024-01-01") + rng.integers(365, size=size)


def retail(first_customer):
    """Invoice, product, quantity, date, price, customer and country. There are more products than buyers."""
    rng = np.random.default_rng(0)
    activity = rng.lognormal(size=150)
    invoices = np.repeat(np.arange(600), rng.integers(1, 8, 600))
    buyers, products = (
        rng.choice(150, 600, p=activity / activity.sum())[invoices],
        rng.integers(200, size=len(invoices)),
    )
    columns = [
        536_365 + invoices,
        100 + products,
        rng.choice([1, 2, 3, 6, 12, 24, -1], len(invoices)),
        np.sort(days(rng, 600))[invoices],
        (rng.lognormal(1, 0.8, 200)[products] * rng.choice([1, 1, 1, 0.85], len(invoices))).round(2),
        pd.Series(first_customer + buyers, dtype="Int64").mask(invoices % 9 == 0),
        rng.choice(["Peru", "Chile", "Cuba"], 150)[buyers],
    ]
    return pd.DataFrame(dict(enumerate(columns)))


@pytest.mark.parametrize(
    ("headers", "first_customer"),
    [
        ("InvoiceNo StockCode Quantity InvoiceDate UnitPrice CustomerID Country", 12_346),
        ("lasku tuote määrä päivä hinta asiakas maa", 1),
        ("訂單 商品 數量 日期 單價 顧客 國家", 70_001),
    ],
)
def test_a_shops_log_in_any_language(headers, first_customer):
    invoice, _, quantity, date, price, customer, country = names = headers.split()
    log = retail(first_customer).set_axis(names, axis=1)
    assert offered(log) == customer
    expected = {date: "recency", invoice: "distinct", quantity: "sum", price: "mean", country: "last"}
    assert summaries(log, customer) == expected


def test_an_amount_that_goes_with_the_product_is_no_price():
    rng, log = np.random.default_rng(0), retail(1)
    quantity = rng.choice([1, 2, 3], len(log), p=[0.85, 0.1, 0.05])
    price = log.groupby(1)[4].transform("max")
    log = pd.DataFrame({"a": log[5], "b": log[1], "c": log[3], "d": quantity, "e": quantity * price})
    assert summaries(log, "a") == {"c": "recency", "a": "count", "d": "sum", "e": "sum"}


def test_readings_are_averaged_and_a_rare_amount_is_totalled():
    rng, patients = np.random.default_rng(0), np.repeat(np.arange(100), 6)
    log = pd.DataFrame(
        {
            "patient": patients + 1,
            "seen": days(rng, 600),
            "systolic": rng.normal(130, 15, 600).round(),
            "fee": rng.lognormal(4, 1, 600).round(2),
            "refund": np.where(np.arange(600) % 97 == 0, 25.5, 0),
            "sex": rng.choice(["f", "m"], 100)[patients],
        }
    )
    assert offered(log) == "patient"
    expected = {"seen": "recency", "systolic": "mean", "fee": "sum", "refund": "sum", "sex": "last"}
    assert summaries(log, "patient") == expected | {"patient": "count"}


def test_a_panel_is_averaged_over_its_years():
    rng = np.random.default_rng(0)
    panel = pd.MultiIndex.from_product(
        [[f"Land {n}" for n in range(25)], range(1990, 2020)], names=["land", "year"]
    )
    panel = panel.to_frame(index=False).assign(gdp=rng.lognormal(8, 1, 750), births=rng.lognormal(5, 1, 750))
    assert offered(panel) == "land"
    assert summaries(panel, "land") == {"land": "count", "gdp": "mean", "births": "mean"}


@pytest.mark.parametrize(("first", "size"), [("customer_id", 300), ("ref", 3_000)])
def test_a_table_of_people_with_a_date_and_a_city_is_no_log(first, size):
    rng = np.random.default_rng(0)
    age = rng.integers(18, 80, size)
    frame = {
        first: [f"P{row}" for row in range(size)],
        "since": days(rng, size),
        "city": [f"Town {town}" for town in rng.integers(30, size=size)],
        "years": age,
        "steps": rng.integers(10_000, 10_400, size) // 10 * 10,
        "pressure": rng.normal(101_300, 30, size).round(),
        "income": (age * rng.lognormal(6, 0.2, size)).round(),
    }
    assert offered(pd.DataFrame(frame)) is None


def test_no_table_of_measurements_is_taken_for_a_log(shared_data):
    paths = sorted((shared_data / "labelled").glob("*.csv"))[::3] + sorted((shared_data / "r").glob("*.csv"))
    tables = map(inckpp.read_table, paths)
    assert paths and not any(find_key(table, screen(table)) for table in tables)


@pytest.mark.parametrize(
    ("name", "key", "group_of"),
    [("order-log", "customer", lambda number: number < 20), ("offers-taken", "Customer", lambda n: n % 2)],
)
def test_the_doubt_leads_to_the_buyers_groups(name, key, group_of):
    doubt = inckpp.cluster(CASES / f"{name}.csv", 2).doubts[0]
    assert (doubt.code, doubt.columns, doubt.change) == ("repeating_key", [key], {"per": key})
    result = inckpp.cluster(CASES / f"{name}.csv", **doubt.change)
    groups = group_of(result.rows[key].str[-2:].astype(int))
    assert pd.factorize(result.rows["cluster"])[0].tolist() == pd.factorize(groups)[0].tolist()
    assert "repeating_key" not in [doubt.code for doubt in result.doubts]
