// Saves a chart as PNG or SVG, with its title and the line on how to read it. Reports carry this script too.
document.addEventListener("click", ({ target }) => {
  const format = target.dataset.picture;
  const card = format && target.closest("figure");
  const plot = card?.querySelector(".js-plotly-plot");
  if (!plot) return;
  const title = card.querySelector("h2, h3").textContent;
  const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const caption = card.querySelector("figcaption > span").textContent.replace(/ ?\bClick [^.]*\./g, "");
  const lines = caption.match(/\S.{0,129}(?=\s|$)/g) ?? [];
  const subtitle = { text: lines.map(plain).join("<br>"), font: { size: 12, color: "#566573" } };
  const { margin, font } = plot.layout;
  const layout = {
    ...structuredClone(plot.layout),
    title: { text: plain(title), subtitle, x: 0.01, y: 0.975, yanchor: "top", font: { size: 17 } },
    font: { ...font, size: 12 },
    margin: { ...margin, t: margin.t + 56 + 16 * lines.length },
  };
  const filename = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60) || "chart";
  Plotly.downloadImage({ data: plot.data, layout }, { format, filename, width: 900, height: 560, scale: format === "png" ? 2 : 1 });
});
