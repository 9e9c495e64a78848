"""An invented order log, as a shop would export it: a line for each item ordered, over twelve months."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from inckpp.datasets.dataset import CLASS_COLUMN, Contents

MONTHS = 12
REGIONS = ("North", "East", "South", "West")
USUAL_PRICES = {"Groceries": 6.0, "Office": 11.0, "Home": 24.0, "Electronics": 90.0}
CANCELLED_SHARE, RETURNED_SHARE = 0.04, 0.03  # Of orders, and of lines.
NEW_ORDER_SHARE = 0.45  # Of a customer's lines in a month, those that begin another order.
FIRST_CUSTOMER = 10_001


class Segment(NamedTuple):
    share: float  # Of the customers.
    activity: float  # How many lines a customer orders, relative to the other segments.
    quantity: float  # The usual quantity on a line.
    price_factor: float
    category_odds: tuple[float, ...]


SEGMENTS = {
    "regular": Segment(0.27, 10.0, 2.0, 1.0, (0.72, 0.08, 0.19, 0.01)),
    "occasional": Segment(0.43, 1.3, 1.3, 0.9, (0.3, 0.15, 0.54, 0.01)),
    "trade": Segment(0.12, 6.0, 24.0, 0.7, (0.15, 0.8, 0.05, 0.0)),
    "premium": Segment(0.18, 3.0, 1.1, 2.2, (0.0, 0.02, 0.18, 0.8)),
}


def order_log(
    lines: int = 8_000, customers: int = 500, seed: int = 0, last_month: str = "2025-11"
) -> pd.DataFrame:
    """The twelve months up to `last_month`, in order of date, with each customer's segment as "class".

    A month's lines depend on the month, not on its place in the log. So a log that ends a month later goes
    on with the same shop, though a few rare buyers are in only one of the two.
    """
    rng = np.random.default_rng(seed)
    segments = rng.choice(len(SEGMENTS), customers, p=[segment.share for segment in SEGMENTS.values()])
    regions = rng.integers(len(REGIONS), size=customers)
    activity = np.array([segment.activity for segment in SEGMENTS.values()])[segments]
    activity *= rng.lognormal(0, 0.15, customers)

    months = []
    for month in np.datetime64(last_month, "M") - np.arange(MONTHS)[::-1]:
        count = (lines + int(month.astype(int)) % MONTHS) // MONTHS  # Any twelve in a row add up to `lines`.
        months.append(_month(month, count, segments, activity / activity.sum(), seed))
    log = pd.concat(months, ignore_index=True)
    buyers = log["customer_id"].to_numpy()
    ids = np.array([f"C{FIRST_CUSTOMER + number}" for number in range(customers)], dtype=object)
    log["customer_id"] = ids[buyers]
    log.insert(3, "region", np.array(REGIONS, dtype=object)[regions[buyers]])
    log[CLASS_COLUMN] = np.array(list(SEGMENTS), dtype=object)[segments[buyers]]
    return log


def _month(
    month: np.datetime64, count: int, segments: np.ndarray, odds: np.ndarray, seed: int
) -> pd.DataFrame:
    first_day = month.astype("datetime64[D]")
    days = int(((month + 1).astype("datetime64[D]") - first_day).astype(int))
    year_and_month = int(str(month).replace("-", ""))
    rng = np.random.default_rng([seed, year_and_month])

    buyers = np.sort(rng.choice(len(odds), count, p=odds))
    begins_order = (np.diff(buyers, prepend=-1) > 0) | (rng.random(count) < NEW_ORDER_SHARE)
    order_count = int(begins_order.sum())
    orders = rng.permutation(order_count)[begins_order.cumsum() - 1]
    dates = first_day + np.sort(rng.integers(days, size=order_count))
    is_cancelled = (rng.random(order_count) < CANCELLED_SHARE)[orders]

    _, _, quantities, price_factors, category_odds = (
        np.array(field)[segments[buyers]] for field in zip(*SEGMENTS.values(), strict=True)
    )
    categories = (rng.random((count, 1)) > category_odds.cumsum(axis=1)[:, :-1]).sum(axis=1)
    quantities = np.maximum(1, np.round(quantities * rng.lognormal(0, 0.35, count))).astype(int)
    is_returned = (rng.random(count) < RETURNED_SHARE) & ~is_cancelled
    prices = np.array(list(USUAL_PRICES.values()))[categories] * price_factors * rng.lognormal(0, 0.2, count)
    digits = max(4, len(str(count + 1)))
    columns = {
        "order_id": year_and_month * 10**digits + orders + 1,
        "date": dates[orders],
        "customer_id": buyers,
        "category": np.array(list(USUAL_PRICES), dtype=object)[categories],
        "quantity": np.where(is_returned, -quantities, quantities),
        "price": prices.round(2),
        "status": np.array(["delivered", "cancelled"], dtype=object)[is_cancelled.astype(int)],
    }
    return pd.DataFrame(columns).sort_values("order_id", kind="stable")


def orders() -> Contents:
    log, measures = order_log(), ["quantity", "price"]
    classes = log[CLASS_COLUMN].to_numpy(str)
    return Contents(log[measures].to_numpy(float), classes, tuple(measures), log.to_csv(index=False))
