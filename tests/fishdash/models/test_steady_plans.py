"""What the five research tabs have in common."""

import re

import numpy as np
import pytest

import fishdash
from fishdash.charts.maps import Map
from fishdash.core.findings import Chart
from fishdash.models import MODELS
from fishdash.models.steady_plan import Comparison, Course, Paths, Series

RESEARCH = [model.name for model in MODELS if not model.from_files]
MAPS = {
    "cod-capelin": ["cod_catch", "capelin_catch"],
    "seasonal-cod": ["spawning_catch", "feeding_catch"],
    "stochastic-logistic": ["effort"],
}


@pytest.mark.parametrize("name", RESEARCH)
def test_the_first_view_is_short_and_has_the_same_table(name):
    result = fishdash.solve(name)
    assert len(re.findall(r"\. [A-Z]", result.answer)) <= 3
    assert len(re.findall(r"\d[\d,.]*", result.answer)) <= 7
    table = list(result._exhibits())[2]
    assert table.headings == [
        "Policy",
        "First quota",
        "Value",
        "Risk",
        "Lowest stock",
        "Yearly change",
    ]
    profit = fishdash.solve(name, "profit")
    assert profit.summary["steady_value"] == pytest.approx(result.summary["steady_value"])
    assert "steady plan" in profit.answer


@pytest.mark.parametrize("name", MAPS)
def test_the_policy_map_comes_first_with_today_and_the_path_ahead(name):
    figures = fishdash.solve(name).figures()
    assert list(figures)[: len(MAPS[name])] == MAPS[name]
    for key in MAPS[name]:
        today = next(trace for trace in figures[key].data if trace.name == "Today")
        path = next(trace for trace in figures[key].data if "path" in (trace.name or "").lower())
        assert (path.x[0], path.y[0]) == pytest.approx((today.x[0], today.y[0]))


@pytest.mark.parametrize("name", MAPS)
def test_every_map_of_the_stock_can_be_clicked(name):
    for view in next(model for model in MODELS if model.name == name).analyses:
        for chart in fishdash.solve(name, view.name)._exhibits():
            if isinstance(chart, Chart) and isinstance(chart.plot, Map):
                assert chart.figure["layout"].get("meta"), chart.name
                assert any(trace["type"] == "heatmap" for trace in chart.figure["data"]), chart.name


def beside(plan_value, best_value, catches=(10.0, 12, 9), stocks=(40.0, 60, 55)):
    def course(value):
        paths = (Paths(np.arange(3), np.array([series])) for series in (catches, stocks))
        return Course(value, np.array(catches[:1]), *paths)

    fish = [Series("Fish", "#000000")]
    return Comparison(
        course(plan_value),
        course(best_value),
        fish,
        fish,
        np.array([50.0]),
        0.2,
        "€{:g}".format,
        "",
    )


@pytest.mark.parametrize(
    ("plan", "best", "words"),
    [
        (100, 125, "earn 25% more"),
        (100, 100.1, "earn about the same"),
        (10, 125, "earn €115 more"),
        (-10, 5, "earn €15 more"),
        (-10, -4, "lose €6 less"),
        (100, 80, "earn 20% less"),
    ],
)
def test_the_optimum_is_priced_against_the_plan(plan, best, words):
    assert beside(plan, best).price() == f"The optimum would {words}."


def test_the_table_by_hand():
    def row(**paths):
        return [cell.text for cell in beside(100, 125, **paths).sheet().rows[0]]

    assert row() == [
        "Steady plan",
        "10 kt",
        "€100",
        "Stays above the floor",
        "55 kt",
        "At most 25%",
    ]
    assert row(catches=(10.0, 0, 9), stocks=(60.0, 45, 55))[3:] == [
        "Is below the floor at times",
        "45 kt",
        "Closes at times",
    ]
