// Draws the figure afresh, on white, with the plotly.js that the chart beside it has loaded.
export default function ({ parentElement, data }) {
  const status = parentElement.querySelector("[role=status]");
  for (const button of parentElement.querySelectorAll("button")) {
    button.onclick = async () => {
      const figure = JSON.parse(data.figure);
      const { format } = button.dataset;
      const { width, height } = figure.layout;
      try {
        status.textContent = "";
        const scale = format === "png" ? 3 : 1;
        await window.Plotly.downloadImage(figure, { format, width, height, scale, filename: data.name });
      } catch {
        status.textContent = "The chart is still loading. Try again.";
      }
    };
  }
}
