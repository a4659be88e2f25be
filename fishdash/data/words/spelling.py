"""Text in one spelling, so that a pattern need not allow for capitals, accents or punctuation."""

import re
import unicodedata


def words_of(text: str) -> str:
    """Lower case with no accents, split at punctuation, capitals and digits."""
    text = unicodedata.normalize("NFKD", text[:200])
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.lower().replace("ø", "o")))


def compact(text: str) -> str:
    return words_of(text).replace(" ", "")


def without_brackets(text: str) -> str:
    return re.sub(r"[(\[].*?[)\]]", " ", text[:200])


def in_brackets(text: str) -> str:
    return " ".join(re.findall(r"[(\[](.*?)[)\]]", text[:200]))
