// Draws each chart from the data beside it. The sizes are fixed, so that paper and screen agree.
for (const chart of document.querySelectorAll(".chart")) {
  const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
  const size = { width: chart.clientWidth, height: chart.clientHeight };
  layout.font.size = 9;
  if (layout.legend) layout.legend.font = { size: 9 };
  for (const titled of [layout.xaxis, layout.yaxis, ...data.map((trace) => trace.colorbar)]) {
    if (titled?.title) titled.title.font = { size: 10 };
    if (titled?.tickfont) titled.tickfont = { size: 8 };
  }
  Plotly.newPlot(chart, data, { ...layout, ...size }, { displayModeBar: false, showSendToCloud: false });
}
