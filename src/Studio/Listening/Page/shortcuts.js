// Makes each visible control answer to the key in its aria-keyshortcuts.

function press(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) {
    return;
  }

  // Enter on a button is for that button.
  if (event.key === "Enter" && event.target.matches("button") && !event.repeat) {
    return;
  }

  const isFor = control => control.getAttribute("aria-keyshortcuts").toLowerCase() === event.key.toLowerCase();
  const control = [...document.querySelectorAll("[aria-keyshortcuts]")].find(candidate => isFor(candidate) && candidate.checkVisibility());
  if (!control) {
    return;
  }

  event.preventDefault();
  if (!event.repeat) {
    control.click();
  }
}

document.addEventListener("keydown", press);
