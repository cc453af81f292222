export default function ({ parentElement, data }) {
  const field = parentElement.querySelector("input");
  const button = parentElement.querySelector("button");
  const copy = async () => {
    field.select();
    // The clipboard is open to scripts only on localhost or https, and a classroom has neither.
    const copied = await (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).then(
      () => true,
      () => document.execCommand("copy"),
    );
    button.textContent = copied ? "Copied ✓" : "Copy";
    field.scrollLeft = 0;
  };
  button.onclick = copy;
  if (field.value !== data.link) {
    field.value = data.link;
    copy();
  }
}
