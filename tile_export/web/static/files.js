// Files that are chosen or dropped.

const zones = document.querySelector("#drop");

/** The listener gets each file and the setting that it is for, which is "job" for a job file. */
export function onFile(listener) {
  for (const chooser of document.querySelectorAll("[data-upload]")) {
    chooser.previousElementSibling.addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", async () => {
      const [file] = chooser.files;
      if (file) await listener(file, chooser.dataset.upload);
      chooser.value = "";
    });
  }

  const withFiles = (handle) => (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    handle(event);
  };
  addEventListener("dragover", withFiles(({ target }) => {
    zones.hidden = false;
    for (const zone of zones.children) zone.classList.toggle("over", zone === target);
  }));
  addEventListener("dragleave", ({ relatedTarget }) => {
    if (!relatedTarget) zones.hidden = true;
  });
  addEventListener("drop", withFiles(async ({ target, dataTransfer }) => {
    zones.hidden = true;
    const isJob = (file) => /\.toml$/i.test(file.name);
    // A job file comes last, so that it finds the drawings that were dropped with it.
    for (const file of [...dataTransfer.files].sort((a, b) => isJob(a) - isJob(b))) {
      await listener(file, isJob(file) ? "job" : target.dataset?.drop ?? "clip");
    }
  }));
}
