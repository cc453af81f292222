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
        const href = await window.Plotly.toImage(figure, { format, width, height, scale });
        // Not put in the page, where its click would close the menu.
        Object.assign(document.createElement("a"), { href, download: `${data.name}.${format}` }).click();
      } catch {
        status.textContent = "The chart is still loading. Try again.";
      }
    };
  }
}
