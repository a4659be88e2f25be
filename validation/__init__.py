"""Reference figures beside ours. The tests assert them, and docs/validation.md is made from them."""

from validation import cod_capelin

SECTIONS = {"cod-capelin": cod_capelin.SECTIONS}
