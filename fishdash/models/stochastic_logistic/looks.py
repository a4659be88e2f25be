"""The name and colour of each rule, in every view."""

from fishdash.charts import colours

RULES = {
    "no-fishing": ("No fishing", colours.GREY, "circle"),
    "msy-catch": ("Constant catch at MSY", colours.RED, "square"),
    "reduced-catch": ("Constant catch at 0.9 MSY", colours.ORANGE, "square"),
    "f-msy": ("Constant F at Fmsy", colours.BLUE, "diamond"),
    "sustainable": ("Sustainable constant effort", colours.SKY, "diamond"),
    "largest-catch": ("Constant F for the largest catch", colours.INDIGO, "diamond"),
    "ices": ("ICES rule", colours.GREEN, "triangle-up"),
    "own": ("Your rule", colours.PURPLE, "triangle-up"),
    "fastest": ("Fastest approach", colours.BROWN, "cross"),
    "smooth": ("Smooth approach", colours.OLIVE, "cross"),
    "best": ("Optimum set from surveys", colours.BEST, "star"),
}
STEADY = ("Steady plan", colours.BLUE, "hexagram")
