"""Reference figures beside ours. The tests assert them, and docs/validation.md is made from them."""

from validation import (
    cod_capelin,
    mackerel,
    multispecies,
    seasonal_cod,
    stochastic_logistic,
    your_stock,
    your_stock_at_age,
)

SECTIONS = {
    "your-stock": your_stock.SECTIONS,
    "your-stock-at-age": your_stock_at_age.SECTIONS,
    "cod-capelin": cod_capelin.SECTIONS,
    "mackerel": mackerel.SECTIONS,
    "seasonal-cod": seasonal_cod.SECTIONS,
    "stochastic-logistic": stochastic_logistic.SECTIONS,
    "multispecies": multispecies.SECTIONS,
}
