"""where, derive, per and summarise, against plain pandas."""

import numpy as np
import pandas as pd
import pytest

import inckpp
from inckpp import InputError
from inckpp.api.sources import prepared_from
from inckpp.datasets.orders import order_log
from inckpp.option_names import as_control, as_flag, spelled
from inckpp.preparation.shaping.conditions import parse_condition, written
from inckpp.preparation.shaping.dates import read_dates
from inckpp.reading import read_any

SHOPS = pd.DataFrame(
    {
        "net sales": [10.5, -3, 0, 40, np.nan, 7],
        "net": [1, 2, 3, 4, 5, 6],
        "人数": [2, 0, 5, 4, 1, 3],
        "a-b (%)": [1.5, 2.5, 3.5, 4.5, 5.5, 6.5],
        "2024": [9, 8, 7, 3, 2, 1],
        "город": ["Омск", "омск ", "Rock and Roll", None, "O'Neil, Inc.", "a = b"],
        "day": ["2024-01-05", "2024-02-01 15:30", None, "2024-03-01", "2023-12-31", "2024-02-02"],
        "member": [True, False, True, True, False, False],
        "zip": ["007", "012", "007", "130", "012", "999"],
    }
)
LOG = order_log(1_500, 80).drop(columns="class")


def codes(data):
    return {note.code: note for note in data.notes}


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ("net sales > 0", [0, 3, 5]),
        ("`net sales`<=0", [1, 2]),
        ("net sales != 0", [0, 1, 3, 4, 5]),
        ("net sales is blank", [4]),
        ("net in 1, 3", [0, 2]),
        ("人数≥4", [2, 3]),
        ("a-b (%) < 3", [0, 1]),
        ("2024 > 7", [0, 1]),
        ("город == ОМСК", [0, 1]),
        ("город != Омск", [2, 3, 4, 5]),
        ("город = Rock and Roll", [2]),
        ("город = a = b", [5]),
        ("""город not in ["O'Neil, Inc.", 'Омск']""", [2, 3, 5]),
        ("город contains .", [4]),
        ("город IS NOT BLANK", [0, 1, 2, 4, 5]),
        ("day <= 2024-02-01", [0, 1, 4]),
        ("day > '2024-02-01 12:00'", [1, 3, 5]),
        ("member = true", [0, 2, 3]),
        ("member != True", [1, 4, 5]),
        ("zip = 007", [0, 2]),
        (["net > 1", "人数 < 4"], [1, 4, 5]),
    ],
)
@pytest.mark.parametrize("source", [SHOPS, SHOPS.to_csv(index=False).encode()], ids=["frame", "file"])
def test_where_keeps_the_rows_that_meet_it(source, where, rows):
    data = prepared_from(source, where=where, features="net")
    assert np.flatnonzero(data.positions >= 0).tolist() == rows
    assert codes(data)["filtered"].details["kept"] == len(rows)
    for condition in data.recipe.shaping.conditions:
        assert parse_condition(written(condition), data.source) == condition


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("net sales / 人数", lambda f: (f["net sales"] / f["人数"]).replace(-np.inf, np.nan)),
        ("net sales - net × 2", lambda f: f["net sales"] - f["net"] * 2),
        ("-(net + `2024`) / -2 - 2024", lambda f: (f["net"] + f["2024"]) / 2 - 2024),
        ("a-b (%)/1e2*net", lambda f: f["a-b (%)"] / 100 * f["net"]),
        ("net - 人数 - 1", lambda f: f["net"] - f["人数"] - 1),
        ("(" * 500 + "net" + ")" * 500, lambda f: f["net"]),
    ],
    ids=range(6),
)
def test_derive_computes_as_pandas_does(formula, expected):
    data = prepared_from(SHOPS, derive={"новый": formula, "twice": "новый * 2"})
    np.testing.assert_allclose(data.table.frame["twice"], 2 * expected(SHOPS))
    assert "новый" in data.features
    assert ("division_by_zero" in codes(data)) == ("/ 人数" in formula)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('pathlib').Path('ran').touch()",
        "net + open('ran', 'w').write('x')",
        "net.__class__",
        "net ** 9 ** 9 ** 9",
        "@net",
        "net; net",
        "{net}",
        "net " * 2_000,
        "",
    ],
    ids=range(9),
)
def test_a_text_is_never_evaluated(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for options in ({"derive": {"x": text}}, {"where": [text]}, {"where": f"net > {text}"}):
        with pytest.raises(InputError):
            prepared_from(SHOPS, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": "quantiy > 0"}, 'Did you mean "quantity"'),
        ({"where": "quantity > 1e6"}, "No row is left.* run from"),
        ({"where": "status = canceled"}, 'No row is left.*"cancelled"'),
        ({"where": "status != cancelled and quantity > 0"}, "more than one condition"),
        ({"where": "status > a"}, "no order"),
        ({"where": "date > 1/2/2025"}, "2024-12-31"),
        ({"derive": {"x": "quantity * prize"}}, 'Did you mean "price"'),
        ({"derive": {"x": "quantity * status"}}, '"status" holds no numbers'),
        ({"derive": {"price": "quantity * 2"}}, "another name"),
        ({"per": "customer"}, 'Did you mean "customer_id"'),
        ({"per": ["customer_id", "region"]}, "one column"),
        ({"per": "line"}, 'No value of "line" repeats'),
        ({"summarise": {"price": "mean"}}, "`per`"),
        ({"per": "customer_id", "summarise": {"price": "average"}}, "Choose from sum, mean"),
        ({"per": "customer_id", "summarise": {"status": "sum"}}, "holds no numbers"),
        ({"per": "customer_id", "summarise": {"status": "recency"}}, "holds no dates"),
        ({"per": "customer_id", "features": "category"}, 'no column "category".*`summarise`'),
        ({"per": "customer_id", "exclude": "prize"}, 'Did you mean "price"'),
    ],
)
def test_what_cannot_work_is_explained(options, message):
    with pytest.raises(InputError, match=message):
        prepared_from(LOG.assign(line=range(len(LOG))), **options)


def test_an_error_names_a_keyword_a_flag_or_a_control():
    with pytest.raises(InputError) as caught:
        prepared_from(LOG, summarise={"price": "mean"})
    assert "Set `per` too" in str(caught.value)
    assert "Set --per too" in spelled(caught.value.marked, as_flag)
    assert "Set “One row for each” too" in spelled(caught.value.marked, as_control)


def test_a_misspelt_value_that_keeps_every_row_is_warned_of():
    assert codes(prepared_from(LOG, where="status != canceled"))["value_not_found"].is_warning


def test_the_default_table_of_a_log_with_returns_and_guests():
    log = LOG.assign(customer_id=LOG["customer_id"].mask(LOG["order_id"] % 10 == 0))
    options = {"where": "status != cancelled", "derive": {"amount": "quantity * price"}, "per": "customer_id"}
    result = inckpp.cluster(log.to_csv(index=False).encode(), 3, **options)
    kept = log[log["status"] != "cancelled"].eval("amount = quantity * price").dropna()
    assert (kept["amount"] < 0).any()
    groups = kept.groupby("customer_id", sort=False)
    expected = {
        "days since date": (kept["date"].max() - groups["date"].max()).dt.days,
        "orders": groups["order_id"].nunique(),
        "quantity": groups["quantity"].sum(),
        "price": groups["price"].mean(),
        "amount": groups["amount"].sum(),
    }
    rows = result.rows.set_index("customer_id")
    pd.testing.assert_frame_equal(
        rows[result.features], pd.DataFrame(expected), check_dtype=False, check_index_type=False
    )
    assert rows["region"].tolist() == groups["region"].last().tolist()
    assert result.columns.loc["region", "role"] == "descriptor"
    assert result.labels.dropna().to_dict() == kept["customer_id"].map(rows["cluster"]).to_dict()
    guests = (log["status"] != "cancelled").sum() - len(kept)
    assert codes(result._findings.data)["no_key"].details["count"] == guests
    assert result.predict(result.rows).tolist() == rows["cluster"].tolist()


@pytest.mark.parametrize("how", ["sum", "mean", "median", "min", "max", "last", "distinct"])
def test_each_summary_equals_that_of_pandas(how):
    log = LOG.assign(price=LOG["price"].mask(LOG.index % 7 == 0)).sample(frac=1, random_state=0)
    data = prepared_from(log, per="customer_id", summarise={"price": how})
    groups = log.sort_values("date", kind="stable").groupby("customer_id")["price"]
    found = data.table.frame.set_index("customer_id")["price"].sort_index()
    np.testing.assert_allclose(found, groups.agg({"distinct": "nunique"}.get(how, how)), rtol=1e-12)


def test_what_a_customer_never_bought_is_zero():
    data = prepared_from(LOG, per="customer_id", summarise={"category": "shares"})
    expected = pd.crosstab(LOG["customer_id"], LOG["category"], normalize="index").add_prefix("category: ")
    found = data.table.frame.set_index("customer_id").sort_index()[expected.columns]
    np.testing.assert_allclose(found, expected)
    assert (found == 0).any(axis=None) and set(found) <= set(data.features)


def test_an_excluded_column_of_the_log_makes_no_feature():
    data = prepared_from(LOG, per="customer_id", exclude=["date", "order_id", "category", "price"])
    assert data.features == ("rows", "quantity")


def test_rounding_makes_no_feature_of_equal_means():
    log = pd.DataFrame({"shop": np.repeat(list("ABCDEF"), range(2, 8))})
    log = log.assign(sales=np.arange(27) ** 2, rate=[0.1, 0.7, 0.1, 0.4, 0.7] + [0.4] * 22)
    assert "rate" not in prepared_from(log, per="shop", summarise={"rate": "mean"}).features


def test_what_is_returned_in_full_leaves_zero():
    log = pd.DataFrame({"who": list("AAABC"), "amount": [0.1, 0.2, -0.3, 5, 7]})
    assert prepared_from(log, per="who").table.frame["amount"].tolist() == [0, 5, 7]


def test_orders_that_the_user_counts_are_counted_once():
    data = prepared_from(LOG, per="customer_id", summarise={"order_id": "distinct"})
    assert data.features == ("days since date", "order_id", "quantity", "price")


def test_a_few_keys_with_letters_among_numbered_ones_are_customers_too():
    numbered = LOG.assign(customer_id=LOG["customer_id"].str[1:])
    mixed = numbered.replace({"customer_id": {"10001": "guest", "10002": "n/a"}}).to_csv(index=False).encode()
    keys = set(numbered["customer_id"]) - {"10001", "10002"} | {"guest"}
    assert set(prepared_from(mixed, per="customer_id").names) == keys
    rows = inckpp.cluster(numbered.to_csv(index=False).encode(), 2, per="customer_id").assign(mixed)
    assert rows["customer_id"][rows["previous_cluster"].isna()].tolist() == ["guest"]


def test_another_period_and_unknown_categories_are_warned_of():
    result = inckpp.cluster(LOG, 3, per="customer_id", summarise={"category": "shares"})

    def warnings(new):
        return {note.code: note.details for note in result._model._assignment(new).notes if note.is_warning}

    shouted = LOG.assign(category=LOG["category"].str.upper())
    assert warnings(shouted) == {} and result.predict(shouted).equals(result.labels)
    assert warnings(LOG[LOG["date"] >= "2025-11-01"]) == {"other_period": {"days": 30, "before": 365}}
    toys = {"values": ["Toys"], "count": (LOG["category"] == "Office").sum()}
    assert warnings(LOG.replace("Office", "Toys")) == {"new_levels": toys}


def test_a_log_that_lacks_a_column_is_not_taken_for_a_summarised_table():
    by_customer = inckpp.cluster(LOG, 2, per="customer_id", features=["quantity", "price"])
    with pytest.raises(InputError, match='lack "customer_id"'):
        by_customer.predict(LOG.drop(columns="customer_id"))
    with pytest.raises(InputError, match='lack "status"'):
        inckpp.cluster(LOG, 2, where="status != cancelled").predict(LOG.drop(columns="status"))


DAYS = pd.Series(pd.to_datetime(["2024-01-05 09:05", "2024-03-02 17:30", "2023-12-31 23:59"] * 2))


@pytest.mark.parametrize(
    "form",
    [
        *["%Y-%m-%d", "%Y-%m-%dT%H:%M:%S+09:00", "%Y/%m/%d", "%Y%m%d", "%Y.%m.%d", "%Y年%m月%d日"],
        *["%d.%m.%Y", "%d.%m.%y %H:%M", "%d/%m/%Y", "%d-%m-%Y", "%m/%d/%y", "%m/%d/%Y %I:%M %p"],
        *["%d %b %Y", "%d-%b-%y", "%B %d, %Y", "%a, %d %b %Y %H:%M:%S GMT", "%d%b%Y"],
    ],
)
def test_dates_as_people_write_them(form):
    cells = [day.strftime(form) for day in DAYS]
    summarise = {"date": "recency"} if "年" in form else None
    log = pd.DataFrame({"who": list("ABCABA"), "date": cells, "paid": [1.5, 20, 7, 3, 9, 4]})
    data = prepared_from(log.to_csv(index=False).encode(), per="who", summarise=summarise)
    assert data.table.frame["days since date"].tolist() == [57, 0, 62]


def test_dates_as_numbers():
    for numbers in ((DAYS - pd.Timestamp("1899-12-30")).dt.days, (DAYS - pd.Timestamp(0)).dt.total_seconds()):
        assert read_dates(numbers).moments.astype("datetime64[D]").tolist() == DAYS.dt.date.tolist()


def test_the_first_file_settles_whether_the_day_comes_first():
    first = b"who,date,paid\nA,25/01/2024,1\nA,02/02/2024,5\nB,01/02/2024,9\nC,03/01/2024,2\n"
    new = b"who,date,paid\nA,01/03/2024,1\nB,01/04/2024,2\nB,01/02/2024,7\n"
    assert inckpp.cluster(first, 2, per="who").assign(new)["days since date"].tolist() == [31, 0]
    assert codes(prepared_from(read_any(new), per="who"))["dates_ambiguous"].is_warning
