"""Which of the two models of a user's own stock the files call for."""

from fishdash.core.scenario import Draft
from fishdash.data.reading import Reading
from fishdash.fitting import to_at_age, to_your_stock


def draft_of(reading: Reading) -> Draft:
    if to_at_age.fits(reading):
        return to_at_age.draft_of(reading)
    return to_your_stock.draft_of(reading)
