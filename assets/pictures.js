// Saves a chart as PNG or SVG, with its title. Reports carry this script too.
document.addEventListener("click", ({ target }) => {
  const format = target.dataset.picture;
  const card = format && target.closest("figure");
  const plot = card?.querySelector(".js-plotly-plot");
  if (!plot) return;
  const title = card.querySelector("h2, h3").textContent;
  const text = title.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const { margin, font } = plot.layout;
  const layout = {
    ...structuredClone(plot.layout),
    title: { text, x: 0.01, y: 0.985, yanchor: "top", font: { size: 17 } },
    font: { ...font, size: 12 },
    margin: { ...margin, t: margin.t + 56 },
  };
  const filename = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60) || "chart";
  Plotly.downloadImage({ data: plot.data, layout }, { format, filename, width: 900, height: 560, scale: format === "png" ? 2 : 1 });
});
